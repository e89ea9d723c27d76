#include <flowshop/ext/json.hpp>

int main() {
  const auto file =
      flowshop::json_reader(R"({"format": "flowshop/1", "jobs": [{"times": [4, 3]}]})");
  return file.shop.machine_count() == 2 ? 0 : 1;
}
