#include "engine/simd.hpp"

#include <hwy/targets.h>

#include "support/error.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

std::string name_of(std::int64_t target) {
  if (target == HWY_AVX3) return "avx512";
  if (target == HWY_SCALAR || target == HWY_EMU128) return "scalar";
  return lower(hwy::TargetName(target));
}

const std::vector<std::int64_t>& available() {
  static const std::vector<std::int64_t> targets = hwy::SupportedAndGeneratedTargets();
  return targets;
}

std::int64_t& chosen() {
  static std::int64_t target = available().front();
  return target;
}

}  // namespace

std::vector<std::string> simd_targets() {
  std::vector<std::string> names;
  for (const std::int64_t target : available()) names.push_back(name_of(target));
  return names;
}

void use_simd(const std::string& name) {
  for (const std::int64_t target : available()) {
    if (name != "auto" && name != name_of(target)) continue;
    chosen() = target;
    hwy::SetSupportedTargetsForTest(target);
    return;
  }
  refuse("--simd {}: this processor can run {}", excerpt(name), join(simd_targets(), ", "));
}

std::string simd_in_use() {
  return name_of(chosen());
}

}  // namespace betwixt
