// Starts threads so that a lack of memory is an exception, and never the end of the process.
#pragma once

#include <functional>
#include <thread>

namespace betwixt {

/// In a library that was loaded at run time, a thread's own variables are allocated at their first
/// use, and the process is ended if that fails. One of them is first used to throw std::bad_alloc.
void claim_thread_storage();

/// The thread claims its storage first, in room that was kept for that. Throws std::system_error.
std::thread start_thread(std::function<void()> work);

}  // namespace betwixt
