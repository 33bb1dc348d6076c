#include "base/parallel.h"

#ifdef __SANITIZE_THREAD__
#include <future>
#else
#include <tbb/parallel_for.h>
#endif

namespace spile {

void for_each_index(std::size_t count, const std::function<void(std::size_t)>& work) {
    if (count == 1) {
        work(0);
        return;
    }
#ifdef __SANITIZE_THREAD__
    // The sanitizer cannot see inside Debian's TBB, so it gets plain threads, with neighbouring items on different
    // ones.
    const auto every_second = [&](std::size_t first) {
        for (std::size_t index = first; index < count; index += 2) {
            work(index);
        }
    };
    std::future<void> other = std::async(std::launch::async, every_second, 1);
    every_second(0);
    other.get();
#else
    tbb::parallel_for(std::size_t{0}, count, work);
#endif
}

}  // namespace spile
