#include <flowshop/model/error.hpp>

#include "command.hpp"

namespace flowshop::cli {

command bound_command() {
  return {.name = "bound",
          .summary = "Give a cost that no schedule can beat.",
          .run = [](const arguments&) { throw unsupported("bound is not written yet"); }};
}

}  // namespace flowshop::cli
