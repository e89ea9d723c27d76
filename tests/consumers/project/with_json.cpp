#include <flowshop/ext/json.hpp>
#include <flowshop/ext/xlsx.hpp>
#include <flowshop/io.hpp>

int main() {
  const auto file =
      flowshop::parse_instance(R"({"format": "flowshop/1", "jobs": [{"times": [4, 3]}]})",
                               {.json = flowshop::json_reader, .xlsx = flowshop::xlsx_reader});
  return file.shop.machine_count() == 2 ? 0 : 1;
}
