#include "engine/simd.hpp"

#include <hwy/targets.h>

#include <algorithm>

#include "support/error.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

std::string name_of(std::int64_t target) {
  if (target == HWY_AVX3) return "avx512";
  if (target == HWY_SCALAR || target == HWY_EMU128) return "scalar";
  return lower(hwy::TargetName(target));
}

/// Cached, because querying the processor takes longer than scoring a small graph.
const std::vector<std::int64_t>& targets() {
  static const std::vector<std::int64_t> found = hwy::SupportedAndGeneratedTargets();
  return found;
}

}  // namespace

Simd::Simd() : Simd("auto") {}

Simd::Simd(std::string_view name) {
  const auto found = std::find_if(targets().begin(), targets().end(), [&](std::int64_t target) {
    return name == "auto" || name == name_of(target);
  });
  if (found == targets().end())
    refuse("`simd` {}: this processor can run {}", excerpt(name), join(available(), ", "));
  target_ = *found;
  hwy::ChosenTarget chosen;
  chosen.Update(target_);
  table_index_ = chosen.GetIndex();
}

std::vector<std::string> Simd::available() {
  std::vector<std::string> names;
  for (const std::int64_t target : targets()) names.push_back(name_of(target));
  return names;
}

std::string Simd::name() const {
  return name_of(target_);
}

}  // namespace betwixt
