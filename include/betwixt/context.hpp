// How a call runs, what it tells its caller, and how it fails. None of this changes a result.
#pragma once

#include <cstdint>
#include <functional>
#include <stdexcept>
#include <string>

#define BETWIXT_API __attribute__((visibility("default")))
// For inline code that handles options: a program and the library may each have their own version.
#define BETWIXT_LOCAL __attribute__((visibility("hidden")))

namespace betwixt::v2 {

struct Note {
  std::string text;
  bool is_warning = false;  ///< the result may not be what was meant
};

/// The three functions may be empty. They are called on the calling thread alone, and what they
/// throw ends the call.
struct Context {
  /// 0: all the cores that the process may use, but at most SLURM_CPUS_PER_TASK.
  unsigned threads = 0;
  /// The most bytes for the searches or walks of all threads, and their scores. 0: what is free.
  std::uint64_t memory = 0;
  std::string simd = "auto";  ///< or avx512, avx2, sse4, scalar
  unsigned lanes = 0;         ///< sources in a batch, a power of two up to 64; 0: by the graph

  /// A measure tells it the fraction that is done: 0, then up to ten times a second, then 1.
  std::function<void(double)> progress{};
  /// Asked at the start, and between a measure's units of work. Once it says yes, the call throws
  /// Cancelled.
  std::function<bool()> cancelled{};
  std::function<void(const Note&)> notes{};
};

/// A graph, a file or an option that the caller has to change, or too little memory for the work.
/// Other failures are std::runtime_error or std::bad_alloc.
class BETWIXT_API BadInput : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

class BETWIXT_API Cancelled : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace betwixt::v2
