// The factor by which a pair counts at a given distance. Highway compiles this header once for each
// instruction set, hence the unusual guard.
#if defined(BETWIXT_DECAY_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BETWIXT_DECAY_INL
#undef BETWIXT_DECAY_INL
#else
#define BETWIXT_DECAY_INL
#endif

#include <hwy/contrib/math/math-inl.h>

#include "paths/brandes/vectors-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace betwixt::HWY_NAMESPACE {

/// The factors at distance 0 or infinity are meaningless.
template <class Ops>
HWY_INLINE typename Ops::Vector decay_at(Decay decay, typename Ops::Vector distance) {
  const typename Ops::Tag tag;
  const auto parameter = Ops::all(decay.parameter);
  const auto exponent =
      decay.law == Decay::Law::power ? parameter * hn::Log(tag, distance) : distance / parameter;
  return hn::Exp(tag, hn::Neg(hn::Min(exponent, Ops::all(800))));
}

}  // namespace betwixt::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
