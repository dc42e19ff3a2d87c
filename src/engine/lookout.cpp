#include "engine/lookout.hpp"

#include "support/error.hpp"
#include "support/interruption.hpp"

namespace betwixt {

bool Lookout::look(bool now) {
  if (!now && since_look_.seconds() < 1e-3) return false;
  since_look_ = Stopwatch();
  if (urge() != Urge::give_up) guard([&] { raise(watch_()); });
  return true;
}

void Lookout::raise(Urge urge) {
  for (Urge known = urge_; known < urge && !urge_.compare_exchange_weak(known, urge);) {
  }
}

bool Lookout::guard(const std::function<void()>& work) {
  try {
    work();
    return true;
  } catch (const Severed&) {
    throw;
  } catch (const Interrupted&) {
    // Nothing is wrong.
  } catch (...) {
    std::call_once(first_error_, [&] { error_ = std::current_exception(); });
  }
  raise(Urge::give_up);
  return false;
}

void Lookout::pass_on_error() const {
  if (error_) std::rethrow_exception(error_);
}

}  // namespace betwixt
