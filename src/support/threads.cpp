#include "support/threads.hpp"

#include <exception>
#include <new>
#include <system_error>

#include "support/buffer.hpp"
#include "support/interruption.hpp"

namespace betwixt {

void claim_thread_storage() {
  static_cast<void>(std::current_exception());
  const Interruptible unused(nullptr);
}

std::thread start_thread(std::function<void()> work) {
  try {
    Pages room;
    room.resize(std::size_t{1} << 18U);
    return std::thread([room = std::move(room), work = std::move(work)]() mutable {
      room.resize(0);
      claim_thread_storage();
      work();
    });
  } catch (const std::bad_alloc&) {
    throw std::system_error(std::make_error_code(std::errc::not_enough_memory));
  }
}

}  // namespace betwixt
