#include "support/error.hpp"

#include <cerrno>
#include <new>
#include <system_error>

namespace betwixt {

Error current_error() {
  try {
    throw;
  } catch (const Error& error) {
    return error;
  } catch (const std::bad_alloc&) {
    return {Status::failure, "out of memory"};
  } catch (const std::exception& error) {
    return {Status::failure, error.what()};
  }
}

std::string system_message() {
  return std::generic_category().message(errno);
}

}  // namespace betwixt
