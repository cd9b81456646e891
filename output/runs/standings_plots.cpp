#include "output/runs/standings_plots.h"

#include <fmt/format.h>

#include "output/page_parts.h"
#include "output/plot_parts.h"
#include "output/wording.h"

namespace loosen::output::scoring {
namespace {

/// Four planners make six pairs.
constexpr std::size_t most_planners_in_all_pairs = 4;

/// The entrants by rank. Ties keep their order.
std::vector<std::size_t> in_order_of(const std::vector<std::size_t>& ranks) {
  std::vector<std::size_t> order = first_ids<std::size_t>(ranks.size());
  stable_sort_by(order, [&](std::size_t i) { return ranks[i]; });
  return order;
}

std::string value_or_none(double value) {
  return std::isinf(value) ? "none" : number_text(value);
}

/// Nothing if the two share no task that either has solved.
std::string duel(const Standings& standings, const Contest& contest, std::size_t first,
                 std::size_t second) {
  const Entrant& across = contest.entrants[first];
  const Entrant& up = contest.entrants[second];
  const bool shows_scores = !contest.has_plain_values;
  const std::string axis = contest.measure + (shows_scores ? " score of " : " of ");
  Plot plot{axis + across.name,
            axis + up.name,
            shows_scores ? Plot::Kind::share_scatter : Plot::Kind::log_scatter,
            {{}}};
  std::vector<Mark>& marks = plot.series.front().marks;
  std::size_t won = 0;
  std::size_t lost = 0;
  for (std::size_t task = 0; task < standings.tasks.size(); ++task) {
    if (!across.values[task] || !up.values[task]) continue;
    const double x = *across.values[task];
    const double y = *up.values[task];
    if (std::isinf(x) && std::isinf(y)) continue;
    won += is_clearly_less(x, y) ? 1 : 0;
    lost += is_clearly_less(y, x) ? 1 : 0;
    Mark mark = shows_scores ? Mark{across.scores[task], up.scores[task]} : Mark{x, y};
    mark.name = fmt::format("{}: {} against {}", standings.tasks[task].name, value_or_none(mark.x),
                            value_or_none(mark.y));
    marks.push_back(std::move(mark));
  }
  if (marks.empty()) return "";
  return page_parts::figure(
      to_svg(plot),
      fmt::format("On {}, {} wins {} ({} the line) and {} wins {}, with {}.", contest.subject(),
                  across.name, counted(won, "task"), shows_scores ? "below" : "above", up.name,
                  lost, counted(marks.size() - won - lost, "tie")));
}

std::string cactus_plot(const std::vector<std::pair<std::string, RowList>>& methods) {
  Plot cactus{.x_label = "runs finished", .y_label = "seconds", .kind = Plot::Kind::cactus};
  for (const auto& [method, members] : methods) {
    Series& times = cactus.series.emplace_back(Series{method});
    for (const RunRow* row : members) {
      const std::optional<Figures>& own = row->figures;
      if (own && (own->objective.empty() || own->proved || own->within_epsilon_gaps))
        times.marks.push_back({0, row->seconds, row->name});
    }
    stable_sort_by(times.marks, [](const Mark& mark) { return mark.y; });
    for (std::size_t i = 0; i < times.marks.size(); ++i)
      times.marks[i].x = static_cast<double>(i + 1);
  }
  return page_parts::figure(to_svg(cactus),
                            "Cactus plot: how many runs finish within a given time each. A search "
                            "with a bound counts only if it met it, epsilon gaps aside.");
}

std::string against_sequence(const std::string& method, const RowList& rows) {
  Plot plot{"makespan in sequence", "makespan by " + method, Plot::Kind::log_scatter, {{}}};
  for (const RunRow* row : rows) {
    if (const std::optional<Figures>& own = row->figures)
      plot.series[0].marks.push_back({own->sequential_makespan, own->makespan, row->name});
  }
  return page_parts::figure(to_svg(plot), "A point is a plan. Below the line, " + method +
                                              " is faster than the steps one after another.");
}

/// Every method has a row for every plan, in one order.
std::string against_method(const std::string& method, const RowList& rows, const std::string& base,
                           const RowList& base_rows) {
  Plot makespans{"makespan by " + base, "makespan by " + method, Plot::Kind::log_scatter, {{}}};
  Plot flexes{"flex by " + base, "flex by " + method, Plot::Kind::share_scatter, {{}}};
  for (std::size_t i = 0; i < std::min(rows.size(), base_rows.size()); ++i) {
    const std::optional<Figures>& own = rows[i]->figures;
    const std::optional<Figures>& other = base_rows[i]->figures;
    if (!own || !other) continue;
    makespans.series[0].marks.push_back({other->makespan, own->makespan, rows[i]->name});
    flexes.series[0].marks.push_back({other->flex, own->flex, rows[i]->name});
  }
  return page_parts::figure(to_svg(makespans),
                            fmt::format("Below the line, {} is faster than {}.", method, base)) +
         page_parts::figure(
             to_svg(flexes),
             fmt::format("Above the line, {} is more flexible than {}.", method, base));
}

}  // namespace

std::string rank_chart(const Standings& standings) {
  using namespace plotting;
  constexpr double row_height = 26;
  constexpr double left = 125;
  constexpr double right = picture_width - left;
  constexpr double gap = 10;
  const std::vector<std::size_t> before = ranks_of(standings.quality.totals());
  const std::vector<std::size_t> after = ranks_of(standings.makespan.totals());
  const std::vector<std::uint32_t> from = positions_in(in_order_of(before));
  const std::vector<std::uint32_t> to = positions_in(in_order_of(after));
  const auto height_of = [&](std::size_t place) { return (place + 1.3) * row_height; };

  const std::string on_quality = "on " + standings.quality.measure;
  std::string text = "<g class=\"ticks\">" + text_at(left, gap, "end", on_quality) +
                     text_at(right, gap, "start", "on makespan") + "</g>\n";
  for (std::size_t i = 0; i < before.size(); ++i) {
    const auto label = [&](std::size_t rank) {
      return fitted(fmt::format("{}. {}", rank, standings.quality.entrants[i].name), left - gap);
    };
    text += fmt::format(
        R"(<g stroke="{0}" fill="{0}" stroke-width="2"><path d="M{1} {2:.1f}L{3} {4:.1f}"/>)"
        R"(<circle cx="{1}" cy="{2:.1f}" r="3"/><circle cx="{3}" cy="{4:.1f}" r="3"/></g>)",
        series_colour(i), left, height_of(from[i]), right, height_of(to[i]));
    text += text_at(left - gap, height_of(from[i]), "end", label(before[i]));
    text += text_at(right + gap, height_of(to[i]), "start", label(after[i]));
  }
  const std::string chart =
      picture(height_of(before.size()) - gap, "ranks " + on_quality + " and on makespan", text);
  return page_parts::figure(chart, before == after
                                       ? "The ranking is the same on both."
                                       : "The ranking changes once steps may run in parallel.");
}

std::string duels(const Standings& standings) {
  const std::size_t count = standings.planners.size();
  const std::vector<std::size_t> order = in_order_of(ranks_of(standings.quality.totals()));
  std::string html;
  for (std::size_t i = 0; i < (count > most_planners_in_all_pairs ? 1 : count); ++i) {
    for (std::size_t j = i + 1; j < count; ++j) {
      html += page_parts::side_by_side(duel(standings, standings.quality, order[i], order[j]) +
                                       duel(standings, standings.makespan, order[i], order[j]));
    }
  }
  return html;
}

std::string method_plots(const std::vector<RunRow>& rows) {
  const auto methods = grouped(row_list(rows), &RunRow::method);
  if (methods.empty()) return "";
  const auto& [base, base_rows] = methods.front();
  std::string html = cactus_plot(methods) + against_sequence(base, base_rows);
  for (const auto& [method, members] : std::span(methods).subspan(1))
    html += against_method(method, members, base, base_rows);
  return page_parts::side_by_side(html);
}

}  // namespace loosen::output::scoring
