#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <string>
#include <string_view>
#include <utility>

#include <flowshop/io/text.hpp>
#include <flowshop/io/units.hpp>

namespace flowshop::detail {

struct box {
  double x;
  double y;
  double width;
  double height;
};

/// An estimate in pixels, since the font is the viewer's.
inline double text_width(std::string_view text) {
  return 6.1 * static_cast<double>(display_width(text));
}

/// Light enough for black text. Each is far round the colour wheel from the one before, and none
/// comes again within 1,080.
inline std::string pastel(std::size_t index) {
  const std::size_t hue = (210 + (index * 137)) % 360;
  const std::size_t darkest = 130 + (20 * ((index + (index / 360)) % 3));
  std::string colour = "#";
  for (const std::size_t peak : {0U, 120U, 240U}) {
    const std::size_t away = std::min((hue + 360 - peak) % 360, (peak + 360 - hue) % 360);
    const std::size_t level =
        darkest + ((238 - darkest) * (120 - std::clamp<std::size_t>(away, 60, 120)) / 60);
    colour += hex_digits[level / 16];
    colour += hex_digits[level % 16];
  }
  return colour;
}

/// The shapes that a chart needs. Text and tooltips are escaped; a `style` is trusted attributes.
class svg_writer {
 public:
  void rect(const box& at, std::string_view style, const std::string& tip) {
    shape("rect", point("x", "y", at.x, at.y) + point("width", "height", at.width, at.height),
          style, tip);
  }

  void line(double x1, double y1, double x2, double y2, std::string_view style,
            const std::string& tip = "") {
    shape("line", point("x1", "y1", x1, y1) + point("x2", "y2", x2, y2), style, tip);
  }

  void dot(double x, double y, double radius, const std::string& tip) {
    shape("circle", point("cx", "cy", x, y) + attribute("r", radius), "", tip);
  }

  void diamond(double x, double y, double radius, std::string_view style, const std::string& tip) {
    const std::string r = number(radius);
    shape("path",
          " d=\"M" + number(x - radius) + " " + number(y) + "l" + r + "-" + r + " " + r + " " + r +
              "-" + r + " " + r + "z\"",
          style, tip);
  }

  void text(double x, double y, std::string_view words, std::string_view style) {
    body_ += "<text" + point("x", "y", x, y) + " ";
    body_.append(style).append(">" + escaped(words) + "</text>\n");
  }

  static constexpr double letter_width = 5.4;  ///< In a label.

  /// What stands before the number at the end of a name.
  static std::string_view stem_of(std::string_view name) {
    return name.substr(0, name.find_last_not_of("0123456789") + 1);
  }

  /// Writes as much of `name` inside `bar` as fits: on one line, on two, upright, or shortened. A
  /// number alone stands for a name with the `usual` stem.
  void label(const box& bar, std::string_view name, std::string_view usual) {
    const double x = bar.x + (bar.width / 2);
    const double y = bar.y + (bar.height / 2);
    const auto room = static_cast<std::size_t>(std::max(bar.width - 2, 0.0) / letter_width);
    const auto write = [&](std::string_view words, double below) {
      const std::size_t most = is_ascii(words) || display_width(words) <= room ? room : room / 2;
      text(x, y + below, printable(words, most), "class=\"name\"");
    };
    const std::size_t width = display_width(name);
    const std::size_t space = name.find(' ');
    if (width <= room) return write(name, 3);
    if (bar.width >= 8 && static_cast<double>(width) * letter_width <= bar.height) {
      const std::string pivot = number(x) + " " + number(y);
      return text(x, y + 3, name, "class=\"name\" transform=\"rotate(-90 " + pivot + ")\"");
    }
    // The start of "Order 1043" would not tell it from "Order 1044".
    if (room < 3 || is_digit(name.back())) {
      const std::string_view stem = stem_of(name);
      const std::string digits(name.substr(stem.size()));
      if (digits.empty() || digits.size() > room) return;
      if (stem == usual) return write(digits, 3);
      const std::size_t left = room - digits.size();
      if (left > 1) text(x, y + 3, printable(stem, left) + digits, "class=\"name\"");
      return;
    }
    if (space == std::string_view::npos || bar.height < 24) return write(name, 3);
    write(name.substr(0, space), -2);
    write(name.substr(space + 1), 9);
  }

  void begin_group(const std::string& style) { body_ += "<g " + style + ">\n"; }
  void end_group() { body_ += "</g>\n"; }

  std::string finish(double width, double height, const std::string& title) && {
    width = std::ceil(width);
    body_.insert(0, R"(<svg xmlns="http://www.w3.org/2000/svg")" +
                        point("width", "height", width, height) + " viewBox=\"0 0 " +
                        number(width) + " " + number(height) +
                        R"(" role="img" aria-label="Gantt chart. )" + escaped(title) + "\">" +
                        std::string(definitions));
    return std::move(body_) + "</svg>\n";
  }

 private:
  static constexpr std::string_view definitions = R"-(
<style>
text{font:10px Helvetica,Arial,sans-serif;fill:#222;stroke:none;pointer-events:none}
.title{font-size:14px;font-weight:bold}.axis{fill:#666;text-anchor:middle}
.row{font-size:12px;text-anchor:end}.name{font-size:9px;text-anchor:middle}
.work,circle{stroke:#555;stroke-width:.5}
.job:hover .work,.job:hover circle{stroke:#000;stroke-width:2}
</style>
<defs>
<pattern id="dots" width="4" height="4" patternUnits="userSpaceOnUse">
<rect width="4" height="4" fill="#f1f1f1"/><rect x="1" y="1" width="1.4" height="1.4" fill="#777"/>
</pattern>
<pattern id="hatch" width="4" height="4" patternUnits="userSpaceOnUse">
<path d="M-1 1l2-2M0 4l4-4M3 5l2-2" stroke="#333" stroke-width=".9"/>
</pattern>
<pattern id="closed" width="4" height="4" patternUnits="userSpaceOnUse">
<rect width="4" height="4" fill="#ececec"/><rect width="4" height="1" fill="#c4c4c4"/>
</pattern>
<pattern id="stopped" width="6" height="6" patternUnits="userSpaceOnUse">
<rect width="6" height="6" fill="#fde3df"/><path d="M0 0l6 6M0 6l6-6" stroke="#d23b2e" stroke-width=".9"/>
</pattern>
</defs>
<rect width="100%" height="100%" fill="#fff"/>
)-";

  static std::string number(double value) { return decimal_text(std::llround(10 * value), 1); }
  static std::string attribute(const char* name, double value) {
    return std::string(" ") + name + "=\"" + number(value) + "\"";
  }
  static std::string point(const char* first, const char* second, double a, double b) {
    return attribute(first, a) + attribute(second, b);
  }

  static std::string escaped(std::string_view words) {
    std::string safe;
    for (const char c : printable(words)) {
      if (c == '&' || c == '<' || c == '>' || c == '"') {
        safe += "&#" + std::to_string(int{c}) + ";";
      } else {
        safe += c;
      }
    }
    return safe;
  }

  void shape(const std::string& tag, const std::string& geometry, std::string_view style,
             const std::string& tip) {
    body_.append("<" + tag + geometry).append(style.empty() ? "" : " ").append(style);
    body_ += tip.empty() ? "/>\n" : "><title>" + escaped(tip) + "</title></" + tag + ">\n";
  }

  std::string body_;
};

}  // namespace flowshop::detail
