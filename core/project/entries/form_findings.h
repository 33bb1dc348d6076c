#pragma once

#include "form/inspect.h"
#include "project/operation.h"

// What `form` reports.
namespace spile {

// `arguments` are those of `form`, which say what to judge by.
[[nodiscard]] Outcome inspection_outcome(Inspection inspection, const Arguments& arguments);

// Adds the figures of every form map: its extremes, its counts of points and its outliers.
void add_map_figures(const FormMap& map, Findings& findings);

// Adds the verdict on `value`, if `arguments` have a tolerance. `what` is such as "minimum-zone flatness".
void add_verdict(double value, const std::string& what, const Arguments& arguments, Findings& findings);

}  // namespace spile
