#pragma once

#include <cstddef>

namespace spile {

// Asks the system to back the range with huge pages. It does nothing for a small range, or where there are none.
void advise_huge_pages(void* start, std::size_t bytes);

// `reserve`, for a vector or string that may be megabytes long. Faulting in small pages can cost more than filling
// them.
template <class Container>
void reserve_large(Container& container, std::size_t count) {
    container.reserve(count);
    advise_huge_pages(container.data(), count * sizeof(*container.data()));
}

}  // namespace spile
