#include <csignal>
#include <cstdio>

#include "app/command_line/commands.h"

int main(int argc, char** argv) {
    std::signal(SIGXFSZ, SIG_IGN);  // so that a quota fails the write, which is then reported
    try {
        return spile::cli::run_command_line({argv + 1, argv + argc});
    } catch (const std::bad_alloc&) {
        std::fputs("spile: there is not enough memory. Use a smaller input or a larger tolerance.\n", stderr);
    } catch (const std::exception& error) {
        std::fprintf(stderr, "spile: %s\n", error.what());
    }
    return spile::cli::exit_bad_input;
}
