#pragma once

#include "ui/viewport/camera.h"
#include "ui/viewport/drawing.h"

class QPainter;
class QRectF;
class QString;

// What is painted flat over the viewport.
namespace spile::ui {

void paint_triad(QPainter& painter, const Camera& camera);

// Returns the area that it covers, which labels then avoid.
QRectF paint_colour_bar(QPainter& painter, const Camera& camera, const ColourScale& scale);
void paint_label(QPainter& painter, const Camera& camera, const Label& label, const QRectF& avoided);

// Text on a plate beside a pixel, kept inside the view.
void paint_tag(QPainter& painter, const Camera& camera, const Pixel& beside, const QString& text, Ink ink = Ink::Text);

}  // namespace spile::ui
