#include "output/runs/listings.h"

namespace loosen::output::scoring {
namespace {

std::size_t planner_count(const RowList& rows) {
  return distinct(rows, &RunRow::planner).size();
}

std::vector<RowList> split_by(const RowList& rows, std::string RunRow::*field) {
  std::vector<RowList> parts;
  for (auto& [key, members] : grouped(rows, field)) parts.push_back(std::move(members));
  return parts;
}

std::vector<RowList> split_by_domain(const RowList& rows) {
  std::vector<RowList> domains = split_by(rows, &RunRow::domain);
  std::size_t entries = 0;
  for (const RowList& domain : domains) entries += planner_count(domain);
  return entries > planner_count(rows) ? domains : std::vector<RowList>(1, rows);
}

std::vector<RowList> split_by_name(const RowList& rows) {
  std::vector<RowList> names = split_by(rows, &RunRow::name);
  const auto is_contested = [](const RowList& name) { return planner_count(name) > 1; };
  return std::ranges::all_of(names, is_contested) ? names : std::vector<RowList>(1, rows);
}

}  // namespace

std::vector<RowList> listings_of(const RowList& rows) {
  std::vector<RowList> listings;
  for (const RowList& domain : split_by_domain(rows)) {
    for (RowList& name : split_by_name(domain)) listings.push_back(std::move(name));
  }
  return listings;
}

}  // namespace loosen::output::scoring
