// Draws one run of the default search as SVG: its cost and its lower bound over time, each step in
// the colour of the method that made it.
//
// Usage: portfolio_run > docs/portfolio.svg

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <cstdint>
#include <cstdio>
#include <string>
#include <vector>

#include <flowshop/flowshop.hpp>
#include <flowshop/generate/recipes.hpp>

namespace {

using outcome = flowshop::result<std::int64_t>;

constexpr double first_power = -4;  // The axis runs from 0.1 ms to 1 s.
constexpr double left = 60;
constexpr double width = 520;
constexpr double bottom = 280;
constexpr double height = 260;
constexpr std::array colours{"#999",    "#d95f02", "#1b9e77", "#7570b3",
                             "#e7298a", "#66a61e", "#e6ab02", "#1f78b4"};

double x(double seconds) {
  return left + (width * std::clamp(1 - (std::log10(seconds) / first_power), 0.0, 1.0));
}

// The method that improved the cost, or else the bound, in the report `before`. A step is credited
// only after the observer has seen it, and so shows in the next report.
std::string cause(const outcome& before, const outcome& now, bool of_cost) {
  for (std::size_t i = 0; i < now.methods.size(); ++i) {
    const auto& own = now.methods[i];
    const auto old =
        i < before.methods.size() ? before.methods[i] : flowshop::method_report<std::int64_t>{};
    if (of_cost ? old.improvements != own.improvements : old.bound_gain != own.bound_gain)
      return own.name;
  }
  return "start";
}

void draw(const std::vector<outcome>& reports) {
  const auto last = static_cast<double>(reports.back().cost);
  const auto y = [&](std::int64_t cost) {
    return bottom - (height * std::min(static_cast<double>(cost) / last, 2.0) / 2);
  };
  std::puts(
      R"(<svg xmlns="http://www.w3.org/2000/svg" width="740" height="310" font-family="sans-serif" font-size="12">)");
  std::puts(R"(<rect width="100%" height="100%" fill="#fff"/>)");
  int power = static_cast<int>(first_power);
  for (const char* label : {"0.1 ms", "1 ms", "10 ms", "100 ms", "1 s"}) {
    std::printf(R"(<path d="M%.0f 20V280" stroke="#ddd"/><text x="%.0f" y="298">%s</text>)",
                x(std::pow(10, power)), x(std::pow(10, power)) - 14, label);
    ++power;
  }
  for (int percent = 0; percent <= 200; percent += 50) {
    std::printf(R"(<text x="52" y="%.0f" text-anchor="end">%d%%</text>)",
                bottom + 4 - (height * percent / 200), percent);
  }
  std::vector<std::string> names;
  for (const auto value : {&outcome::cost, &outcome::lower_bound}) {
    for (std::size_t i = 0; i + 1 < reports.size(); ++i) {
      const double from = x(reports[i].elapsed.count());
      const double to = x(reports[i + 1].elapsed.count());
      const double level = y(reports[i].*value);
      std::printf("<path d=\"M%.1f %.1fV%.1fH%.1f\" fill=\"none\" stroke=\"#444\"/>\n", from,
                  y(reports[i - (i > 0 ? 1 : 0)].*value), level, to);
      if (i == 0 || reports[i].*value == reports[i - 1].*value) continue;
      const std::string name = cause(reports[i], reports[i + 1], value == &outcome::cost);
      if (std::ranges::count(names, name) == 0) names.push_back(name);
      const auto index = static_cast<std::size_t>(std::ranges::find(names, name) - names.begin());
      std::printf(R"(<circle cx="%.1f" cy="%.1f" r="3.5" fill="%s"/>)", from, level,
                  colours.at(index % colours.size()));
    }
  }
  for (std::size_t i = 0; i < names.size(); ++i) {
    std::printf(R"(<circle cx="610" cy="%zu" r="4" fill="%s"/><text x="620" y="%zu">%s</text>)",
                30 + (20 * i), colours.at(i % colours.size()), 34 + (20 * i), names[i].c_str());
  }
  std::puts("</svg>");
}

}  // namespace

int main() {
  using namespace flowshop;
  const evaluator model{
      generate(just_in_time_recipe{.jobs = 60, .machines = 10, .tightness = 0.4}, 1), tardiness{}};
  std::vector<outcome> reports;
  const auto note = [&](const outcome& best) { reports.push_back(best); };
  note(solve(model, {.time_limit = std::chrono::seconds(1), .observer = note}));
  draw(reports);
}
