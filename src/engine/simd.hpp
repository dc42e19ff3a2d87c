// Which vector instructions the kernels use. One binary holds all and picks the best at run time.
#pragma once

#include <string>
#include <vector>

namespace betwixt {

/// The instruction sets that this processor can run, best first: avx512, avx2, sse4, scalar.
std::vector<std::string> simd_targets();

/// Makes the kernels use one of them, or with "auto" the best.
void use_simd(const std::string& name);

std::string simd_in_use();

}  // namespace betwixt
