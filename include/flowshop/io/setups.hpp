#pragma once

#include <algorithm>
#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <unordered_set>
#include <utility>
#include <vector>

#include <flowshop/io/instance_builder.hpp>
#include <flowshop/io/setup_readers.hpp>
#include <flowshop/io/table/changeover_table.hpp>

// Turns a table's families and set-up times, and tables of changeovers, into the machines'
// matrices.
namespace flowshop::detail {

/// A job for each row of the matrices, and that row's name in a table of changeovers.
struct setup_rows {
  std::vector<std::size_t> jobs;
  std::vector<std::string> labels;
};

/// Jobs share a row if they agree in their family and in their own set-ups. The rows become the
/// instance's families, under names of their own where a family has several.
inline setup_rows group_jobs(instance_builder& shop) {
  setup_rows rows;
  std::map<std::pair<std::string, std::vector<ticks>>, std::size_t> row_of;
  std::unordered_set<std::string> taken;
  for (const job& each : shop.jobs) taken.insert(each.family);
  std::unordered_set<std::string> seen;
  for (std::size_t j = 0; j < shop.jobs.size(); ++j) {
    std::string& family = shop.jobs[j].family;
    const std::vector<ticks> own =
        shop.own_setups.empty() ? std::vector<ticks>() : shop.own_setups[j];
    const auto [row, fresh] = row_of.try_emplace({family, own}, rows.jobs.size());
    if (fresh) {
      rows.jobs.push_back(j);
      rows.labels.push_back(family);
      std::string name = family;
      if (name.empty() || !seen.insert(name).second) {
        name.append(name.empty() ? "#" : " #").append(std::to_string(rows.jobs.size()));
        while (!taken.insert(name).second) name += '\'';
      }
      shop.families.push_back(name);
    }
    family = shop.families[row->second];
  }
  return rows;
}

/// A job's own set-up is due unless it follows a job of its family.
inline void spread_own_setups(instance_builder& shop, const setup_rows& rows, bool by_family) {
  const std::size_t count = rows.jobs.size();
  check_setup_size(count, shop.machines.size());
  for (machine_id k = 0; k < shop.machines.size(); ++k) {
    std::vector<ticks> own;
    own.reserve(count);
    for (const std::size_t j : rows.jobs) own.push_back(shop.own_setups[j][k]);
    if (own == std::vector<ticks>(count)) continue;
    machine& station = shop.machines[k];
    station.setups.assign(count, own);
    for (std::size_t a = 0; by_family && a < count; ++a) {
      for (std::size_t b = 0; b < count && !rows.labels[a].empty(); ++b) {
        if (rows.labels[a] == rows.labels[b]) station.setups[a][b] = 0;
      }
    }
    station.first_setups = std::move(own);
  }
  shop.own_setups.clear();
  shop.notes.emplace_back(by_family ? "a job needs its set-up unless it follows one of its family"
                                    : "every job needs its set-up, whatever went before");
}

/// Settles the rows of the matrices, and puts the jobs' own set-ups into them. Without families, a
/// table of changeovers needs a row `per_job`.
inline setup_rows settle_setups(instance_builder& shop, bool per_job) {
  const auto has_family = [](const job& each) { return !each.family.empty(); };
  const bool by_family = std::any_of(shop.jobs.begin(), shop.jobs.end(), has_family);
  const bool own = !shop.own_setups.empty();
  if (own) shop.own_setups.resize(shop.jobs.size());
  for (std::vector<ticks>& each : shop.own_setups) each.resize(shop.machines.size());
  setup_rows rows;
  if (!shop.families.empty()) {
    rows.labels = shop.families;
  } else if (by_family || (own && !per_job && shop.jobs.size() > 200)) {  // Past that, save memory.
    if (const auto lone = std::find_if_not(shop.jobs.begin(), shop.jobs.end(), has_family);
        per_job && lone != shop.jobs.end()) {
      throw invalid_input("job " + in_quotes(lone->name) + " needs a family for the changeovers");
    }
    rows = group_jobs(shop);
  } else if (own || per_job) {
    shop.fill_in_names();
    for (std::size_t j = 0; j < shop.jobs.size(); ++j) {
      rows.jobs.push_back(j);
      rows.labels.push_back(shop.jobs[j].name);
    }
  }
  if (own) spread_own_setups(shop, rows, by_family);
  return rows;
}

/// Adds a table's set-ups to those that `station` has.
inline void add_changeovers(instance_builder& shop, machine& station, changeover_table& table,
                            const std::vector<std::string>& labels) {
  const std::size_t count = labels.size();
  std::vector<std::size_t> columns;
  columns.reserve(count);
  for (const std::string& label : labels) columns.push_back(table.to(label));
  check_setup_size(count, shop.machines.size());
  if (!station.setups.empty()) {
    shop.warnings.push_back("the changeovers are added to the other set-ups of " +
                            in_quotes(station.name));
  }
  const auto add_row = [&](std::vector<ticks>& row, std::size_t from, const std::string& label) {
    row.resize(count);
    for (std::size_t b = 0; b < count; ++b) {
      const ticks setup = table.setup(from, columns[b], labels[b] == label, shop);
      row[b] += setup;
    }
  };
  station.setups.resize(count);
  for (std::size_t a = 0; a < count; ++a)
    add_row(station.setups[a], table.from(labels[a]), labels[a]);
  if (const std::optional<std::size_t> first = table.first())
    add_row(station.first_setups, *first, "");
}

}  // namespace flowshop::detail
