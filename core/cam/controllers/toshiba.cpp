#include "cam/controllers/controllers.h"

namespace spile {

// No description of its language was found, so it gets Fanuc's frame with lines and arcs.
Controller toshiba_controller() {
    Controller controller = fanuc_controller();
    controller.name = "toshiba";
    controller.title = "Toshiba";
    controller.splines = {};
    controller.caveat = "No Toshiba manual confirms these blocks. Check the units and the work offset.";
    controller.own_codes = {};
    return controller;
}

}  // namespace spile
