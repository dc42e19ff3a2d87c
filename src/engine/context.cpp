#include "engine/context.hpp"

#include "support/quantities.hpp"

namespace betwixt {

void Context::require(std::uint64_t bytes, std::string_view purpose) const {
  world.together([&] {
    const MemoryBudget::Use use = memory.use();
    const std::uint64_t needed = std::max(use.now + memory.reserve + bytes, use.peak);
    if (needed <= memory.limit) return;
    refuse("too little memory for {}: {} needs {} and may use {}. {}", purpose,
           world.size() > 1 ? "a rank" : "the run", show_size(needed), show_size(memory.limit),
           memory.advice);
  });
}

}  // namespace betwixt
