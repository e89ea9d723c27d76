#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>

#include <flowshop/model/job.hpp>

namespace flowshop {

/// What a column of a table holds.
enum class column_role : std::uint8_t {
  job,   ///< The job's name.
  time,  ///< The time on one machine or, with one row per operation, on that row's machine.
  due,
  release,
  tardiness_weight,
  earliness_weight,
  lag,
  machine,  ///< The machine's name, with one row per operation.
  step,     ///< The operation's place in the line, with one row per operation.
  ignore,
  grace,  ///< This and the next four are the members of `contract_terms`.
  fee,
  rate,
  cap,
  window,
  family,
  setup,  ///< The job's own set-up time.
  min_lag,
  max_lag,
  hard_deadline,
  after,     ///< The names of the jobs that must stand before it.
  quantity,  ///< The pieces of an order, for times per piece and outputs per hour.
  product,   ///< What joins an order to its routing.
  rejection_cost,
  lines,  ///< The names of the lines that the job may use. An empty cell allows all.
};

namespace detail {

/// How a role's cells are read. The last three have a unit of time, and the last two may be dates.
enum class holding : std::uint8_t { text, number, duration, beginning, end };
/// What one cell belongs to.
enum class scope : std::uint8_t { row, job, operation };
/// When a header that fits gives its role.
enum class applies : std::uint8_t { always, unless_text, in_doubt, to_refuse };

// NOLINTBEGIN(readability-redundant-member-init): the braces keep -Wextra quiet.
struct role_rule {
  column_role role;
  std::string_view name;
  holding holds;
  scope of;
  applies when;
  /// The usual ones, in lower case and without spaces. A space divides better from worse.
  std::string_view headers;
  /// Other headers, as alternatives between commas, each of terms between spaces that must all fit.
  /// A term is a list of words or names one of `word_lists`. Before it, `-` negates, `=` asks for
  /// the whole header and `*` for a part of a word. TIMED and RATE speak of the header's unit.
  std::string_view cues{};
  void (*store)(job&, std::int64_t) = nullptr;
  std::string_view reason{};  ///< Why the column is ignored or refused.
};
// NOLINTEND(readability-redundant-member-init)

inline constexpr std::string_view lag_words = "lag|lags|timelag|wait|waiting|delay|pause|wartezeit";
inline constexpr std::string_view limit_words =
    "min|max|minimum|maximum|minimal|maximal|minimale|maximale|mindest|least|most|limit|allowed";
inline constexpr std::array<std::array<std::string_view, 2>, 6> word_lists{{
    {"LAG", lag_words},
    {"LIMIT", limit_words},
    {"GAP", "gap|queue|waittime|waitingtime|lagtime"},
    {"COST", "weight|weights|penalty|penalties|cost|costs|price|rate|fee|fine|charge"},
    {"COUNT", "pieces|pcs|units|demand|ordered|stück|stückzahl|cantidad"},
    {"ABOUT", "total|count|id|code|incl|including|date"},
}};

/// All that the reader knows of each role. The first row whose `headers` fit wins, else the first
/// whose `cues` do. A new role is its enumerator and one row.
inline constexpr auto role_rules = [] {
  using enum column_role;
  using enum holding;
  using enum applies;
  // clang-format off
  return std::to_array<role_rule>({
    {job, "job", text, scope::row, always,
     "job|jobs|jobname|jobmachine|jobsmachines|auftrag|aufträge|trabajo|tâche|tache|lavoro|tarefa "
     "jobid|jobi|jobj|jobno|jobnr|jobnum|jobnumber|jobcode|jobindex|j|order|orders|orderid|orderno|"
     "ordernr|ordernumber|ordername|workorder|wo|task|tasks|taskid|taskname|auftragsnr|"
     "auftragsnummer|commande|pedido|orden "
     "name|item|itemid|itemno|part|partid|partno|partnumber|partname|product|productid|productname|"
     "sku|batch|batchid|lot|label|artikel|nom|nombre "
     "id|no|nr|num|number|index|idx|row|rownumber|sno|srno|slno|pos|position|unnamed0|unnamed"},
    {product, "product", text, scope::row, always, ""},
    {time, "time", duration, scope::operation, always,
     "time|times|processingtime|processingtimes|processtime|proctime|processing|duration|p|pj|pi|"
     "pt|runtime|operationtime|optime|cycletime|minutes|hours|dauer|zeit|bearbeitungszeit|durée|"
     "tiempo"},
    {rejection_cost, "rejection-cost", number, scope::job, always,
     "rejection|rejectioncost|rejectioncosts|rejectcost|ablehnungskosten|lostrevenue",
     "COST rejection|rejecting|decline|declining|declined|outsource|outsourcing|subcontract|"
     "subcontracting|buyin -total,COST buy in"},
    {lines, "lines", text, scope::job, always,
     "lines|allowedlines|eligiblelines|possiblelines|permittedlines|productionlines|linesallowed|"
     "linien|lignes|líneas"},
    {earliness_weight, "earliness-weight", number, scope::job, unless_text,
     "earlinessweight|weightearliness|earlyweight|weightearly|earlinesspenalty|earlypenalty|"
     "earlinesscost|earlycost|holdingcost|ew|we|alpha", "COST early|earliness|holding -total",
     [](auto& into, auto value) { into.earliness_weight = value; }},
    {tardiness_weight, "tardiness-weight", number, scope::job, unless_text,
     "weight|weights|w|wj|wi|wt|tw|tardinessweight|weighttardiness|tardyweight|lateweight|"
     "weightlate|latenessweight|tardinesspenalty|latepenalty|latenesspenalty|tardinesscost|"
     "latecost|penalty|priority|prio|importance|beta|gewicht|gewichtung|priorität|poids|peso",
     "COST tardiness|tardy|late|lateness|delay -total,weight|weights|penalty -due|deadline",
     [](auto& into, auto value) { into.tardiness_weight = value; }},
    {max_lag, "max-lag", duration, scope::operation, unless_text, "",
     "LAG|GAP max|maximum|maximal|maximale -COST,LAG|GAP most|limit|allowed -*min|least -COST"},
    {min_lag, "min-lag", duration, scope::operation, unless_text, "", "LAG|GAP LIMIT -COST"},
    {lag, "lag", duration, scope::operation, unless_text, "", "LAG -COST"},
    {setup, "setup", duration, scope::operation, unless_text, "",
     "setup|setups|setuptime|changeover|changeovers|rüstzeit|rüsten -COST|ABOUT,"
     "set up -COST|ABOUT,change over -COST|ABOUT"},
    {hard_deadline, "hard-deadline", end, scope::job, unless_text,
     "harddeadline|harddue|hardduedate|strictdeadline|latestfinish|latestend|latestcompletion|"
     "mustfinishby|mustendby|nolaterthan|notafter|dropdead|dropdeaddate|fixtermin",
     "due|deadline hard|strict", [](auto& into, auto value) { into.deadline = value; }},
    {due, "due", end, scope::job, always,
     "due|duedate|duedates|duetime|dueby|dueat|duein|dueon|dueday|datedue|deadline|deadlines|d|dd|"
     "dj|di|deliverydate|deliverytime|deliverby|promised|promiseddate|promisedate|needby|neededby|"
     "requiredby|requireddate|shipby|shipdate|targetdate|termin|liefertermin|fällig|fälligkeit|"
     "frist|échéance|Échéance|echeance|vencimiento|fechadeentrega|scadenza|prazo",
     "due|deadline", [](auto& into, auto value) { into.due = value; }},
    {release, "release", beginning, scope::job, unless_text,
     "release|released|releases|releasedate|releasedates|releasetime|releaseat|r|rj|ri|ready|"
     "readytime|readydate|readyat|arrival|arrivaltime|arrivaldate|available|availablefrom|"
     "availableat|earlieststart|notbefore|freigabe",
     "", [](auto& into, auto value) { into.release = value; }},
    {machine, "machine", text, scope::row, always,
     "machine|machines|machineid|machinename|machineno|machinenumber|machinejob|machinesjobs|stage|"
     "stages|stageid|stagename|station|stationid|workstation|workcenter|workcentre|resource|"
     "maschine|arbeitsplatz|máquina|maquina"},
    {step, "step", text, scope::row, always,
     "step|stepno|stepid|operation|operationid|operationno|op|opno|seq|sequence|process",
     "=sequenceorder|sequenceno|sequencenumber|seqno|stepnumber|steporder|operationnumber|opseq|"
     "operationseq|operationsequence|operationorder|routingstep|stageno|schritt|arbeitsgang"},
    {family, "family", text, scope::job, always,
     "family|families|familyid|familyname|jobfamily|productfamily|partfamily|productgroup|"
     "setupfamily|setupgroup|setupclass|setuptype|changeovergroup|familie|produktfamilie|"
     "rüstgruppe|famille|familia"},
    {after, "after", text, scope::job, always,
     "after|afterjob|afterjobs|afterorder|comesafter|mustfollow|predecessor|predecessors|"
     "precededby|dependson|vorgänger|prédécesseur|prédécesseurs|predecesor|predecesores"},
    {grace, "grace", duration, scope::job, in_doubt,
     "grace|graceperiod|gracetime|karenz|karenzzeit|nachfrist|délaidegrâce|gracia|periododegracia"},
    {fee, "fee", number, scope::job, in_doubt,
     "fee|fees|latefee|fixedfee|flatfee|penaltyfee|tardinessfee|fine|latefine|fixedpenalty|"
     "flatpenalty|gebühr|pauschale|forfait|multa"},
    {rate, "rate", number, scope::job, in_doubt,
     "rate|rateper|laterate|penaltyrate|tardinessrate|latenessrate|satz|taux|tasa"},
    {cap, "cap", number, scope::job, in_doubt,
     "cap|penaltycap|latecap|feecap|costcap|maxpenalty|maximumpenalty|penaltylimit|maxfee|"
     "obergrenze|plafond|tope"},
    {window, "window", duration, scope::job, in_doubt,
     "window|duewindow|duedatewindow|deliverywindow|windowwidth|windowlength|windowsize|"
     "earlywindow|zeitfenster|fenêtre|ventana"},
    {ignore, "ignore", text, scope::row, always, "",
     "transfer|move batch|batches|lot|lots|size|qty|quantity -TIMED -time,sub lot|lots|batch,"
     "sublot|sublots|splits|streaming|teillose -TIMED,=batches|lots|numberofbatches|overlap",
     nullptr, "a job moves on as a whole, and is not split into lots"},
    {ignore, "ignore", beginning, scope::row, to_refuse, "",
     "start|starts|begin fixed|frozen|locked|pinned|firm|forced|must|mandatory,=frozenat|fixedat",
     nullptr, "fixes when jobs start"},
    {ignore, "ignore", number, scope::row, to_refuse, "", "start|begin actual,started",
     nullptr, "says when jobs have begun"},
    {quantity, "quantity", number, scope::row, unless_text, "",
     "COUNT -COST -TIMED -RATE,*quantit|qty|menge|anzahl -COST -TIMED -RATE,"
     "=lotsize|batchsize|ordersize|runsize|losgröße|losgroesse"},
    {ignore, "ignore", text, scope::row, always,
     "starttime|end|endtime|completion|completiontime|tardiness|earliness|lateness|slack|"
     "processingtotal|orderdate|date|week|year",
     "price|cost|costs|value|revenue|profit|margin|discount|total|totals|sum|average|avg|mean|size|"
     "length|width|height|depth|thickness|mass|customer|client|note|notes|comment|comments|remark|"
     "remarks|description|status|colour|color|category|type|family|setup|changeover|lead|zip|phone|"
     "id|code|stock|sales|preis|summe|kunde|bemerkung|prix|precio,*quantit|qty|menge|anzahl -RATE,"
     "COUNT|amount|count|volume|items|boxes|cartons|pallets -RATE,"
     "=start|fixed|frozen|locked|pinned,start|end planned|scheduled|actual,"
     "=operators|workers|crew|staff|headcount|shift|cavities|speed|yield|scrap|efficiency|oee|"
     "temperature|diameter|capacity|utilization|utilisation|rank|revision|version -TIMED",
     nullptr, "its header does not sound like a machine"},
  });
  // clang-format on
}();

/// The first rule of each role.
inline constexpr auto rules_by_role = [] {
  std::array<const role_rule*, role_rules.size()> first{};
  for (std::size_t i = role_rules.size(); i-- > 0;) {
    first[static_cast<std::size_t>(role_rules[i].role)] = &role_rules[i];
  }
  return first;
}();

inline constexpr column_role last_role = [] {
  column_role last{};
  for (const role_rule& each : role_rules) last = each.role > last ? each.role : last;
  return last;
}();

constexpr const role_rule& rule_of(column_role role) {
  return *rules_by_role.at(static_cast<std::size_t>(role));
}
constexpr bool is_timed(column_role role) { return rule_of(role).holds >= holding::duration; }
constexpr bool is_moment(column_role role) { return rule_of(role).holds >= holding::beginning; }
constexpr bool is_weight(column_role role) {
  return role == column_role::tardiness_weight || role == column_role::earliness_weight;
}
/// Whether the role is that of one number for a whole job.
constexpr bool is_job_field(column_role role) {
  return rule_of(role).of == scope::job && rule_of(role).holds != holding::text;
}

}  // namespace detail

/// The name of a role, as docs/formats.md has it.
[[nodiscard]] constexpr std::string_view to_string(column_role role) {
  return detail::rule_of(role).name;
}

}  // namespace flowshop
