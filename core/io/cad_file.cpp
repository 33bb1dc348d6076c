#include "io/cad_file.h"

#include <mutex>

#include <dlfcn.h>

#include "base/files.h"
#include "base/input_error.h"
#include "io/cad_kernel.h"

namespace spile {
namespace {

// The module lies beside the program in a build tree, and under lib/ once installed.
const CadKernel& load_kernel() {
    const std::filesystem::path name = "libspilework_cad.so";
    std::filesystem::path found = name;
    std::error_code ignored;
    const std::filesystem::path folder = std::filesystem::read_symlink("/proc/self/exe", ignored).parent_path();
    for (const std::filesystem::path& place : {folder.parent_path() / "lib" / "spilework" / name, folder / name}) {
        found = !folder.empty() && std::filesystem::exists(place, ignored) ? place : found;
    }
    void* const module = dlopen(found.c_str(), RTLD_NOW | RTLD_LOCAL);
    const void* const kernel = module != nullptr ? dlsym(module, cad_kernel_symbol) : nullptr;
    if (kernel == nullptr) {
        throw InputError(std::string("STEP and IGES need a module that did not load: ") + dlerror(),
                         "Put " + name.string() + " beside the program, and install OpenCASCADE");
    }
    return *static_cast<const CadKernel*>(kernel);
}

const CadKernel& kernel() {
    static const CadKernel& loaded = load_kernel();
    return loaded;
}

// OpenCASCADE's translators keep their settings in globals, so one call runs at a time.
std::mutex kernel_mutex;

// The last record of an IGES file starts with an S, and has a T in column 73.
bool ends_as_iges(std::string_view bytes) {
    constexpr std::size_t column = 72;
    const std::size_t mark = bytes.rfind('T');
    return mark != std::string_view::npos && mark >= column && bytes[mark - column] == 'S';
}

}  // namespace

std::string cad_text(CadFormat format, const CadContents& contents) {
    const std::lock_guard lock(kernel_mutex);
    return kernel().write(format, contents);
}

CadModel read_cad(CadFormat format, const std::filesystem::path& file, double mesh_tolerance) {
    if (!(mesh_tolerance > 0.0)) {
        throw InputError("the mesh tolerance is not above zero", "Give a positive length");
    }
    // OpenCASCADE would make what it can of a file that was cut short, and say nothing.
    const std::string bytes = read_file(file);
    const bool is_step = format == CadFormat::Step;
    if (is_step ? bytes.rfind("END-ISO-10303-21") == std::string::npos : !ends_as_iges(bytes)) {
        throw InputError(std::string("this is not a complete ") + (is_step ? "STEP" : "IGES") + " file",
                         "Export it again", {file.string()});
    }
    const std::lock_guard lock(kernel_mutex);
    return kernel().read(format, file, mesh_tolerance);
}

}  // namespace spile
