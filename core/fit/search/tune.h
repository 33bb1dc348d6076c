#pragma once
#include <atomic>
#include <cstdlib>
namespace spile::search {
inline double tune(const char* n, double d) {
    const char* v = std::getenv(n);
    return v ? std::atof(v) : d;
}
inline std::atomic<long> stat[16];
}  // namespace spile::search
