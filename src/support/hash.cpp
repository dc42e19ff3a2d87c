#include "support/hash.hpp"

#include <fmt/core.h>
#include <xxhash.h>

#include <cstdint>
#include <new>

namespace betwixt {

Digest::Digest() : state_(XXH3_createState(), XXH3_freeState) {
  if (!state_) throw std::bad_alloc();
  XXH3_128bits_reset(state_.get());
}

void Digest::add_bytes(std::span<const std::byte> bytes) {
  // With the length first, moving a value from one array to the next changes the digest.
  const std::uint64_t length = bytes.size();
  XXH3_128bits_update(state_.get(), &length, sizeof length);
  XXH3_128bits_update(state_.get(), bytes.data(), bytes.size());
}

std::string Digest::hex() const {
  const XXH128_hash_t hash = XXH3_128bits_digest(state_.get());
  return fmt::format("{:016x}{:016x}", hash.high64, hash.low64);
}

}  // namespace betwixt
