#pragma once

#include <string>
#include <string_view>

#include <flowshop/ext/xlsx.hpp>

#include "../support/workbooks.hpp"
#include "parsers.hpp"

namespace fuzz {

/// A sheet's XML, the number format of style 1, the shared strings and the workbook's settings,
/// between form feeds. Checksums would stop nearly every change to a whole archive.
inline void workbook(std::string_view bytes) {
  const auto next = [&] { return std::string(flowshop::detail::take_until(bytes, '\f')); };
  support::workbook_parts book{{{"name='Plan'", next()}}};
  book.styles = "<numFmts><numFmt numFmtId='164' formatCode='" + next() +
                "'/></numFmts><cellXfs><xf/><xf numFmtId='164'/><xf numFmtId='22'/></cellXfs>";
  book.strings = next();
  book.settings = next();
  flowshop::read_options options = dated(book.sheets[0].second.size());
  options.xlsx = flowshop::xlsx_reader;
  read_and_rewrite(book.bytes(), options, flowshop::instance_file_json);
}

}  // namespace fuzz
