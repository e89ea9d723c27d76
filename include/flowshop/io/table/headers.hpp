#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include <flowshop/io/calendar.hpp>
#include <flowshop/io/instance_file.hpp>
#include <flowshop/io/term_fields.hpp>
#include <flowshop/io/text.hpp>

// The words that people put at the top of a column, in lower case and without spaces.
namespace flowshop::detail {

/// Best first: of several such columns, the best names the jobs.
inline constexpr std::array<std::string_view, 4> job_words{
    "job|jobs|jobname|auftrag|aufträge|trabajo|tâche|tache|lavoro|tarefa",
    "jobid|jobi|jobj|jobno|jobnr|jobnum|jobnumber|jobcode|jobindex|j|order|orders|orderid|orderno|"
    "ordernr|"
    "ordernumber|ordername|workorder|wo|task|tasks|taskid|taskname|auftragsnr|auftragsnummer|"
    "commande|pedido|orden",
    "name|item|itemid|itemno|part|partid|partno|partnumber|partname|product|productid|productname|"
    "sku|batch|batchid|lot|label|artikel|nom|nombre",
    "id|no|nr|num|number|index|idx|row|rownumber|sno|srno|slno|pos|position|unnamed0|unnamed"};

inline constexpr std::string_view time_words =
    "time|times|processingtime|processingtimes|processtime|proctime|processing|duration|p|pj|pi|pt|"
    "runtime|operationtime|optime|cycletime|minutes|hours|dauer|zeit|bearbeitungszeit|durée|tiempo";

constexpr bool is_weight(column_role role) {
  return role == column_role::tardiness_weight || role == column_role::earliness_weight;
}

/// Whether the role is that of a point in time, which may be a date.
constexpr bool is_moment(column_role role) {
  return role == column_role::due || role == column_role::release ||
         role == column_role::hard_deadline;
}

/// Whether the role is that of one number for a whole job.
constexpr bool is_job_field(column_role role) {
  return is_moment(role) || is_weight(role) || find_term(role) != nullptr;
}

/// The times that an operation may have besides its own.
inline constexpr std::array side_times{column_role::setup, column_role::lag, column_role::min_lag,
                                       column_role::max_lag};

constexpr bool is_side_time(column_role role) {
  return std::find(side_times.begin(), side_times.end(), role) != side_times.end();
}

/// Whether the role's numbers have a unit of time.
constexpr bool is_timed(column_role role) {
  const term_field* term = find_term(role);
  return role == column_role::time || is_side_time(role) || is_moment(role) ||
         (term != nullptr && term->is_time);
}

struct role_words {
  column_role role;
  std::string_view words;
};

inline constexpr std::array<role_words, 10> other_words{{
    {column_role::due,
     "due|duedate|duedates|duetime|dueby|dueat|duein|dueon|dueday|datedue|deadline|deadlines|d|dd|"
     "dj|di|deliverydate|deliverytime|deliverby|promised|promiseddate|promisedate|needby|neededby|"
     "requiredby|requireddate|shipby|shipdate|targetdate|termin|liefertermin|fällig|fälligkeit|"
     "frist|échéance|Échéance|echeance|vencimiento|fechadeentrega|scadenza|prazo"},
    {column_role::release,
     "release|released|releases|releasedate|releasedates|releasetime|releaseat|r|rj|ri|ready|"
     "readytime|readydate|readyat|arrival|arrivaltime|arrivaldate|available|availablefrom|"
     "availableat|earlieststart|notbefore|freigabe"},
    {column_role::tardiness_weight,
     "weight|weights|w|wj|wi|wt|tw|tardinessweight|weighttardiness|tardyweight|lateweight|"
     "weightlate|latenessweight|tardinesspenalty|latepenalty|latenesspenalty|tardinesscost|"
     "latecost|penalty|priority|prio|importance|beta|gewicht|gewichtung|priorität|poids|peso"},
    {column_role::earliness_weight,
     "earlinessweight|weightearliness|earlyweight|weightearly|earlinesspenalty|earlypenalty|"
     "earlinesscost|earlycost|holdingcost|ew|we|alpha"},
    {column_role::machine,
     "machine|machines|machineid|machinename|machineno|machinenumber|stage|stages|stageid|"
     "stagename|station|stationid|workstation|workcenter|workcentre|resource|maschine|máquina|"
     "maquina"},
    {column_role::step,
     "step|stepno|stepid|operation|operationid|operationno|op|opno|seq|sequence|process"},
    {column_role::family,
     "family|families|familyid|familyname|jobfamily|productfamily|partfamily|productgroup|"
     "setupfamily|setupgroup|setupclass|setuptype|changeovergroup|familie|produktfamilie|"
     "rüstgruppe|famille|familia"},
    {column_role::hard_deadline,
     "harddeadline|harddue|hardduedate|strictdeadline|latestfinish|latestend|latestcompletion|"
     "mustfinishby|mustendby|nolaterthan|notafter|dropdead|dropdeaddate|fixtermin"},
    {column_role::after,
     "after|afterjob|afterjobs|afterorder|comesafter|mustfollow|predecessor|predecessors|"
     "precededby|dependson|vorgänger|prédécesseur|prédécesseurs|predecesor|predecesores"},
    {column_role::ignore,
     "start|starttime|end|endtime|completion|completiontime|tardiness|"
     "earliness|lateness|slack|processingtotal|orderdate|date|week|year"},
}};

/// A header with one of these words is no machine's, whatever else it says.
inline constexpr std::string_view never_a_machine =
    "quantity|qty|amount|count|pieces|pcs|units|price|cost|costs|value|revenue|profit|margin|"
    "discount|total|totals|sum|average|avg|mean|size|length|width|height|depth|thickness|volume|"
    "mass|customer|client|note|notes|comment|comments|remark|remarks|description|status|colour|"
    "color|category|type|family|setup|changeover|lead|zip|phone|id|code|menge|anzahl|stück|"
    "demand|ordered|items|boxes|cartons|pallets|stock|sales|stückzahl|preis|summe|kunde|bemerkung|"
    "quantité|prix|cantidad|precio";

/// Over numbers, these may be stages of the line.
inline constexpr std::string_view words_over_due_dates =
    "delivery|deliver|ship|shipping|dispatch|need|needed|required|requested|promised|target|finish";

inline constexpr std::string_view lag_words = "lag|lags|timelag|wait|waiting|delay|pause|wartezeit";
inline constexpr std::string_view limit_words =
    "min|max|minimum|maximum|minimal|maximal|minimale|maximale|mindest|least|most|limit|allowed";
inline constexpr std::string_view cost_words =
    "weight|weights|penalty|penalties|cost|costs|price|rate|fee|fine|charge";

/// A header, taken apart: "Due_Date [h]" has the words "due|date|" and the unit "h".
struct header {
  std::string name;  ///< As written, without a unit of time.
  std::string words;
  std::string joined;
  std::string unit;

  explicit header(std::string_view text) : name(trim(text)) {
    std::string_view stem = name;
    const std::size_t open = stem.find_last_of("([");
    if (open != std::string_view::npos && (stem.ends_with(')') || stem.ends_with(']'))) {
      unit = lower(trim(stem.substr(open + 1, stem.size() - open - 2)));
      if (unit.starts_with("in ")) unit.erase(0, 3);
      if (unit.ends_with('.')) unit.pop_back();
      stem = trim(stem.substr(0, open));
    }
    split(stem);
    if (unit_named(unit)) name.resize(stem.size());
    if (unit.empty()) take_unit_word();
  }

  [[nodiscard]] bool has_word(std::string_view list) const {
    for (std::string_view rest = words; !rest.empty();) {
      if (is_one_of(take_until(rest, '|'), list)) return true;
    }
    return false;
  }

  /// Whether it holds `part`, be it inside a word: "orderqty".
  [[nodiscard]] bool has_part(std::string_view list) const {
    while (!list.empty()) {
      if (contains(joined, take_until(list, '|'))) return true;
    }
    return false;
  }

  /// "Duration" or "Processing time 2", but not "Processing", which may be a stage.
  [[nodiscard]] bool names_the_time() const {
    return has_part("processingtime|processtime")
               ? role() != column_role::ignore
               : joined != "processing" && is_one_of(joined, time_words);
  }

  /// "min lag", "maxwait", "Wait (max)": the least or the longest pause, and not its length.
  [[nodiscard]] bool limits_a_lag() const {
    const auto is_pause = [](std::string_view word) {
      return is_one_of(word, lag_words) ||
             is_one_of(word, "gap|queue|waittime|waitingtime|lagtime");
    };
    if (has_word(lag_words) || has_word("gap|queue")) {
      if (has_word(limit_words) || (unit != "min" && header(unit).has_word(limit_words)))
        return true;
    }
    for (std::string_view list = limit_words; !list.empty();) {
      const std::string_view limit = take_until(list, '|');
      const std::string_view text = std::string_view(words).substr(0, words.find('|'));
      if (text.starts_with(limit) && is_pause(text.substr(limit.size()))) return true;
      if (text.ends_with(limit) && is_pause(text.substr(0, text.size() - limit.size())))
        return true;
    }
    return false;
  }

  /// "Set-up time" or "Saw changeover", but not "Setup cost".
  [[nodiscard]] bool names_a_setup() const {
    const bool named = has_word("setup|setups|setuptime|changeover|changeovers|rüstzeit|rüsten") ||
                       contains("|" + words, "|set|up|") || contains("|" + words, "|change|over|");
    return named && !has_word(cost_words) && !has_word("total|count|id|code|incl|including|date");
  }

  /// Its place in `job_words`, or past their end.
  [[nodiscard]] std::size_t job_rank() const {
    if (name == "#") return job_words.size() - 1;
    if (is_corner("job")) return 0;
    const auto fits = [&](std::string_view list) { return is_one_of(joined, list); };
    return static_cast<std::size_t>(std::find_if(job_words.begin(), job_words.end(), fits) -
                                    job_words.begin());
  }

  /// The role for which this is one of the usual headers.
  [[nodiscard]] std::optional<column_role> usual_role() const {
    if (is_one_of(unit, "kg|g|t|lb|lbs")) return column_role::ignore;
    // A turned table has a header per job, so "J1234" must be quick. pandas writes "Unnamed: 0".
    if (!joined.empty() && joined.back() > '0' && joined.back() <= '9') return std::nullopt;
    if (job_rank() < job_words.size()) return column_role::job;
    if (is_corner("machine")) return column_role::machine;
    if (is_one_of(joined, time_words)) return column_role::time;
    for (const role_words& each : other_words) {
      if (is_one_of(joined, each.words)) return each.role;
    }
    return std::nullopt;
  }

  /// That, or the role that one of its words suggests.
  [[nodiscard]] std::optional<column_role> role() const {
    if (const std::optional<column_role> usual = usual_role()) return usual;
    if (has_word(cost_words) && !has_word("total")) {
      if (has_word("early|earliness|holding")) return column_role::earliness_weight;
      if (has_word("tardiness|tardy|late|lateness|delay")) return column_role::tardiness_weight;
    }
    if (limits_a_lag() && !has_word(cost_words)) {
      const bool most = has_part("max") || contains(unit, "max") ||
                        (has_word("most|limit|allowed") && !has_part("min|least"));
      return most ? column_role::max_lag : column_role::min_lag;
    }
    if (has_word(lag_words) && !has_word(cost_words)) return column_role::lag;
    if (names_a_setup()) return column_role::setup;
    if (has_word("due|deadline") && (has_word("hard|strict") || is_one_of(unit, "hard|strict"))) {
      return column_role::hard_deadline;
    }
    if (has_word("due|deadline")) return column_role::due;
    if (has_word("weight|weights|penalty")) return column_role::tardiness_weight;
    if (has_word(never_a_machine) || has_part("quantit|qty|menge|anzahl") ||
        is_one_of(unit, "$|€|£|eur|usd|gbp|%|pcs|pieces|units|mm|cm")) {
      return column_role::ignore;
    }
    return std::nullopt;
  }

 private:
  // "Job \ Machine": the first word says what the rows are.
  [[nodiscard]] bool is_corner(std::string_view rows) const {
    return joined.starts_with(rows) &&
           is_one_of(joined, "jobmachine|jobsmachines|machinejob|machinesjobs");
  }

  // Words end at punctuation, at a capital after a small letter, and round digits.
  void split(std::string_view text) {
    const auto kind = [](char c) {
      if (is_digit(c)) return '0';
      if (c >= 'A' && c <= 'Z') return 'A';
      return (c >= 'a' && c <= 'z') || (c & 0x80) != 0 ? 'a' : ' ';
    };
    char before = ' ';
    while (!text.empty()) {
      const bool no_break = take(text, "\xC2\xA0");
      const char c = no_break ? ' ' : text.front();
      text.remove_prefix(no_break ? 0 : 1);
      const char now = kind(c);
      if (before != ' ' && now != before && (before != 'A' || now != 'a')) words += '|';
      if (now != ' ') words += c;
      before = now;
    }
    if (before != ' ') words += '|';
    words = lower(words);
    join();
  }

  // "due_min", "Saw in hours". One letter is too little: "Line D" is no time in days.
  void take_unit_word() {
    if (words.size() < 2) return;
    const std::size_t cut = words.rfind('|', words.size() - 2);
    if (cut == std::string::npos) return;
    const std::string last = words.substr(cut + 1, words.size() - cut - 2);
    if (!unit_named(last) || (last.size() == 1 && !name.ends_with("_" + last))) return;
    unit = last;
    words.resize(cut + 1);
    if (words.ends_with("|in|")) words.resize(words.size() - 3);
    join();
  }

  void join() {
    joined = words;
    std::erase(joined, '|');
  }
};

/// The role that a header such as "time: Saw" states outright. Removes that part.
constexpr std::optional<column_role> take_stated_role(std::string_view& text) {
  if (take(text, "time: ")) return column_role::time;
  for (const column_role role : side_times) {
    std::string_view rest = text;
    if (!take(rest, to_string(role)) || !take(rest, ": ")) continue;
    text = rest;
    return role;
  }
  return std::nullopt;
}

inline bool names_a_total(std::string_view name) {
  return !name.empty() && !is_digit(name.back()) &&
         is_one_of(lower(name),
                   "total|totals|total:|subtotal|sum|grand total|average|summe|gesamt");
}

inline bool names_ready_times(std::string_view name) {
  return is_one_of(lower(name), "ready|ready time|ready_time|machine ready|available from");
}

/// Whether a name, bare in a cell, would be a formula to a spreadsheet or special to the reader.
/// The writer then puts an apostrophe before it, and the reader takes that off.
inline bool needs_apostrophe(std::string_view name) {
  name.remove_prefix(std::min(name.find_first_not_of('\''), name.size()));
  if (trim(name).empty()) return !name.empty();
  return is_space(name.front()) || contains("=+-@#", name.substr(0, 1)) || names_a_total(name) ||
         names_ready_times(name);
}

inline std::string_view name_in_cell(std::string_view cell) {
  if (cell.starts_with('\'') && needs_apostrophe(cell.substr(1))) cell.remove_prefix(1);
  return cell;
}

}  // namespace flowshop::detail
