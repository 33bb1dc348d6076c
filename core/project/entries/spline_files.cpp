#include "base/files.h"
#include "base/input_error.h"
#include "io/spline_json.h"
#include "project/entries/entries.h"

namespace spile {
namespace {

Outcome read_spline_json(const std::filesystem::path& file, const Arguments& /*arguments*/) {
    Splines splines = parse_spline_json(read_file(file));
    if (splines.surfaces.size() > 1) {
        throw InputError("the file has several surfaces", "Give one surface to a file");
    }
    if (!splines.surfaces.empty()) {
        return {Data::of(std::move(splines.surfaces.front()))};
    }
    return {splines.curves.size() == 1 ? Data::of(std::move(splines.curves.front()))
                                       : Data::of(std::move(splines.curves))};
}

template <class Spline>
Written write_one(const WriteCall& call) {
    return {spline_json_text(std::span(&call.outcome.data.get<Spline>(), 1))};
}

Written write_curves(const WriteCall& call) {
    return {spline_json_text(call.outcome.data.get<std::vector<Curve>>())};
}

}  // namespace

void add_spline_files(Catalogue& catalogue) {
    const std::string title = "Spline JSON";
    catalogue.readers.push_back({title, {".json"}, {"curve", "curves", "surface"}, {}, read_spline_json});
    catalogue.writers.push_back({title, "curve", {".json"}, {}, write_one<Curve>});
    catalogue.writers.push_back({title, "curves", {".json"}, {}, write_curves});
    catalogue.writers.push_back({title, "surface", {".json"}, {}, write_one<Surface>});
}

}  // namespace spile
