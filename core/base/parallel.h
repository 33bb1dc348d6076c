#pragma once

#include <cstddef>
#include <functional>

namespace spile {

// Calls `work` with each index from 0, on several threads, and throws the first exception that it does.
// One item runs on the calling thread, which spares a small job the start of a thread pool.
void for_each_index(std::size_t count, const std::function<void(std::size_t)>& work);

}  // namespace spile
