#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <string_view>
#include <vector>

#include <flowshop/io/table/headers.hpp>
#include <flowshop/io/term_fields.hpp>

// The headers of contract terms. Each can also be a machine's, a weight's or a due date's.
namespace flowshop::detail {

inline constexpr std::array<role_words, 5> term_words{{
    {column_role::grace,
     "grace|graceperiod|gracetime|karenz|karenzzeit|nachfrist|délaidegrâce|gracia|periododegracia"},
    {column_role::fee,
     "fee|fees|latefee|fixedfee|flatfee|penaltyfee|tardinessfee|fine|latefine|fixedpenalty|"
     "flatpenalty|gebühr|pauschale|forfait|multa"},
    {column_role::rate,
     "rate|rateper|laterate|penaltyrate|tardinessrate|latenessrate|satz|taux|tasa"},
    {column_role::cap,
     "cap|penaltycap|latecap|feecap|costcap|maxpenalty|maximumpenalty|penaltylimit|maxfee|"
     "obergrenze|plafond|tope"},
    {column_role::window,
     "window|duewindow|duedatewindow|deliverywindow|windowwidth|windowlength|windowsize|"
     "earlywindow|zeitfenster|fenêtre|ventana"},
}};

/// The term for which this is one of the usual headers. A share or an output is none.
inline std::optional<column_role> term_named(const header& words) {
  if (contains(words.name, "%") || header(words.unit).has_word("pcs|pieces|units|parts|kg|mm|cm")) {
    return std::nullopt;
  }
  for (const role_words& each : term_words) {
    if (is_one_of(words.joined, each.words)) return each.role;
  }
  return std::nullopt;
}

/// "Late fee" or "late rate": a term's header that does not call itself a weight. Like "fee", it is
/// a term or a machine by where it stands.
inline bool is_bare_charge(const header& words) {
  return words.unit.empty() && words.has_word("fee|fine|rate") && !words.has_word("penalty") &&
         term_named(words);
}

/// The "h" of "$/h" and of "eur per h".
constexpr std::string_view divisor_of(std::string_view unit) {
  return unit.substr(unit.find_last_of("/ ") + 1);
}

/// A column under a term's header.
struct term_candidate {
  std::size_t at;
  column_role role;  ///< What it is if it is no term.
  column_role term;
  bool odd_machine;
};

/// Those that are terms: a machine if it is an odd one, an ignored column, a second due date or
/// weight, and any weight in a table that has a term. `count(role)` is the number of such columns.
template <class Count>
std::vector<term_candidate> settle_terms(std::vector<term_candidate> candidates,
                                         const Count& count) {
  const auto sure = [&](const term_candidate& each) {
    return each.odd_machine || each.role == column_role::ignore ||
           (is_job_field(each.role) && count(each.role) > 1);
  };
  const bool any = std::any_of(candidates.begin(), candidates.end(), sure) ||
                   std::any_of(term_fields.begin(), term_fields.end(),
                               [&](const term_field& field) { return count(field.role) > 0; });
  std::erase_if(candidates, [&](const term_candidate& each) {
    return !sure(each) && !(any && is_weight(each.role));
  });
  return candidates;
}

}  // namespace flowshop::detail
