#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <stdexcept>
#include <string_view>

#include "parsers.hpp"
#include "workbook.hpp"

namespace {

// One program for all parsers, since each takes a minute to compile with the sanitizers.
auto chosen_parser() {
  const char* given = std::getenv("PARSER");
  const std::string_view name = given == nullptr ? "" : given;
  if (name == "table") return fuzz::table;
  if (name == "benchmark") return fuzz::benchmark;
  if (name == "json") return fuzz::json;
  if (name == "sequence") return fuzz::sequence;
  if (name == "order_book") return fuzz::order_book;
  if (name == "workbook") return fuzz::workbook;
  throw std::invalid_argument(
      "set PARSER to table, benchmark, json, sequence, order_book or workbook");
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const auto parser = chosen_parser();
  parser({reinterpret_cast<const char*>(data), size});
  return 0;
}
