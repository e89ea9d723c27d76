#include <flowshop/model/error.hpp>

#include "command.hpp"

namespace flowshop::cli {

command export_command() {
  return {.name = "export",
          .summary = "Write the problem as an LP or MPS file.",
          .run = [](const arguments&) { throw unsupported("export is not written yet"); }};
}

}  // namespace flowshop::cli
