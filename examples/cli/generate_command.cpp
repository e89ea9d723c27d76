#include <flowshop/model/error.hpp>

#include "command.hpp"

namespace flowshop::cli {

command generate_command() {
  return {.name = "generate", .summary = "Write a random instance.", .run = [](const arguments&) {
            throw unsupported("generate is not written yet");
          }};
}

}  // namespace flowshop::cli
