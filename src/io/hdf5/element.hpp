// The kinds of number that datasets hold.
#pragma once

#include <type_traits>

namespace betwixt {

enum class Element { real, int64, uint64, uint32 };

template <class T>
constexpr Element element_of() {
  if (std::is_floating_point_v<T>) return Element::real;
  if (std::is_signed_v<T>) return Element::int64;
  return sizeof(T) == 8 ? Element::uint64 : Element::uint32;
}

}  // namespace betwixt
