// The cores that a thread may run on.
#pragma once

#include <array>
#include <cstdint>
#include <span>

namespace betwixt {

/// A bit for each of 16,384 processors, as the kernel takes them.
using CoreSet = std::array<std::uint64_t, 256>;

/// Those of this thread. Empty if the system does not tell.
CoreSet own_cores();

/// While it lives, this thread and those that it starts may also run on the `others`, as far as the
/// process's cpuset allows.
class WiderAffinity {
 public:
  explicit WiderAffinity(std::span<const CoreSet> others);
  WiderAffinity(const WiderAffinity&) = delete;
  WiderAffinity& operator=(const WiderAffinity&) = delete;
  ~WiderAffinity();

 private:
  CoreSet before_ = own_cores();
};

}  // namespace betwixt
