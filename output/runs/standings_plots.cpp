#include "output/runs/standings_plots.h"

#include <fmt/format.h>

#include "output/plot_parts.h"
#include "output/runs/pairings.h"
#include "output/wording.h"

namespace loosen::output::scoring {
namespace {

/// Four planners make six pairs.
constexpr std::size_t most_planners_in_all_pairs = 4;

/// What an axis has room for, beside such words as "quality score of".
constexpr double axis_name_width = 235;

std::vector<std::string> entrant_names(const Contest& contest, double width) {
  std::vector<std::string> names;
  for (const Entrant& entrant : contest.entrants) names.push_back(entrant.name);
  return plotting::fitted(names, width);
}

std::string value_or_none(double value) {
  return std::isinf(value) ? "none" : number_text(value);
}

/// Nothing if the two share no task that either has solved.
std::optional<Figure> duel(const Standings& standings, const Contest& contest, std::size_t first,
                           std::size_t second) {
  const Entrant& across = contest.entrants[first];
  const Entrant& up = contest.entrants[second];
  const bool shows_scores = !contest.has_plain_values;
  const std::string axis = contest.measure + (shows_scores ? " score of " : " of ");
  const std::vector<std::string> names =
      entrant_names(contest, axis_name_width - plotting::width_of(axis));
  Plot plot{axis + names[first],
            axis + names[second],
            shows_scores ? Plot::Kind::share_scatter : Plot::Kind::log_scatter,
            {{}}};
  std::vector<Mark>& marks = plot.series.front().marks;
  for (std::size_t task = 0; task < standings.tasks.size(); ++task) {
    if (!across.values[task] || !up.values[task]) continue;
    const double x = *across.values[task];
    const double y = *up.values[task];
    if (std::isinf(x) && std::isinf(y)) continue;
    Mark mark = shows_scores ? Mark{across.scores[task], up.scores[task]} : Mark{x, y};
    mark.name = fmt::format("{}: {} against {}", standings.tasks[task].name, value_or_none(mark.x),
                            value_or_none(mark.y));
    marks.push_back(std::move(mark));
  }
  if (marks.empty()) return std::nullopt;
  const auto [wins, ties, losses] = Pairing(across, up).all;
  return Figure{
      fmt::format("{}-{}-against-{}", contest.measure, across.name, up.name), to_svg(plot),
      fmt::format("On {}, {} wins {} ({} the line) and {} wins {}, with {}.", contest.subject(),
                  across.name, counted(wins, "task"), shows_scores ? "below" : "above", up.name,
                  losses, counted(ties, "tie"))};
}

/// Sorts the marks by their seconds, and counts them along x.
void count_up(Series& times) {
  stable_sort_by(times.marks, [](const Mark& mark) { return mark.y; });
  for (std::size_t i = 0; i < times.marks.size(); ++i)
    times.marks[i].x = static_cast<double>(i + 1);
}

Figure cactus_plot(const std::vector<std::pair<std::string, RowList>>& methods) {
  Plot cactus{
      .x_label = "runs finished", .y_label = "seconds of loosen", .kind = Plot::Kind::cactus};
  for (const auto& [method, members] : methods) {
    Series& times = cactus.series.emplace_back(Series{method});
    for (const RunRow* row : members) {
      const std::optional<Figures>& own = row->figures;
      if (own && (own->objective.empty() || own->proved || own->within_epsilon_gaps))
        times.marks.push_back({0, row->seconds, row->name});
    }
    count_up(times);
  }
  return {"loosen-seconds", to_svg(cactus),
          "Cactus plot: how many runs of loosen finish within a given time each. A search with a "
          "bound counts only if it met it, epsilon gaps aside."};
}

Figure against_sequence(const std::string& method, const RowList& rows) {
  Plot plot{"makespan in sequence", "makespan by " + method, Plot::Kind::log_scatter, {{}}};
  for (const RunRow* row : rows) {
    if (const std::optional<Figures>& own = row->figures)
      plot.series[0].marks.push_back({own->sequential_makespan, own->makespan, row->name});
  }
  return {"makespan-" + method + "-against-sequence", to_svg(plot),
          "A point is a plan. Below the line, " + method +
              " is faster than the steps one after another."};
}

/// Every method has a row for every plan, in one order.
std::vector<Figure> against_method(const std::string& method, const RowList& rows,
                                   const std::string& base, const RowList& base_rows) {
  Plot makespans{"makespan by " + base, "makespan by " + method, Plot::Kind::log_scatter, {{}}};
  Plot flexes{"flex by " + base, "flex by " + method, Plot::Kind::share_scatter, {{}}};
  for (std::size_t i = 0; i < std::min(rows.size(), base_rows.size()); ++i) {
    const std::optional<Figures>& own = rows[i]->figures;
    const std::optional<Figures>& other = base_rows[i]->figures;
    if (!own || !other) continue;
    makespans.series[0].marks.push_back({other->makespan, own->makespan, rows[i]->name});
    flexes.series[0].marks.push_back({other->flex, own->flex, rows[i]->name});
  }
  const std::string pair = method + "-against-" + base;
  return {{"makespan-" + pair, to_svg(makespans),
           fmt::format("Below the line, {} is faster than {}.", method, base)},
          {"flex-" + pair, to_svg(flexes),
           fmt::format("Above the line, {} is more flexible than {}.", method, base)}};
}

}  // namespace

Figure rank_chart(const Standings& standings) {
  using namespace plotting;
  constexpr double row_height = 26;
  constexpr double left = 142;
  constexpr double right = picture_width - left;
  constexpr double gap = 10;
  const std::vector<std::size_t> before = ranks_of(standings.quality.totals());
  const std::vector<std::size_t> after = ranks_of(standings.makespan.totals());
  const std::vector<std::uint32_t> from = positions_in(standings.quality.by_rank());
  const std::vector<std::uint32_t> to = positions_in(standings.makespan.by_rank());
  const auto height_of = [&](std::size_t place) { return (place + 1.3) * row_height; };

  const std::string on_quality = "on " + standings.quality.measure;
  std::string text =
      faint(text_at(left, gap, "end", on_quality) + text_at(right, gap, "start", "on makespan"));
  const std::vector<std::string> names =
      entrant_names(standings.quality, left - gap - width_of("1. "));
  for (std::size_t i = 0; i < before.size(); ++i) {
    const auto label = [&](std::size_t rank) { return fmt::format("{}. {}", rank, names[i]); };
    text += fmt::format(
        R"(<g stroke="{0}" fill="{0}" stroke-width="2"><path d="M{1} {2:.1f}L{3} {4:.1f}"/>)"
        R"(<circle cx="{1}" cy="{2:.1f}" r="3"/><circle cx="{3}" cy="{4:.1f}" r="3"/></g>)",
        series_colour(i), left, height_of(from[i]), right, height_of(to[i]));
    text += text_at(left - gap, height_of(from[i]), "end", label(before[i]));
    text += text_at(right + gap, height_of(to[i]), "start", label(after[i]));
  }
  const std::string chart =
      picture(height_of(before.size()) - gap, "ranks " + on_quality + " and on makespan", text);
  const bool is_as_written = standings.makespan.method == as_written_method;
  return {"ranks", chart,
          before == after ? "The ranking is the same on both."
          : is_as_written ? "The two rankings differ."
                          : "The ranking changes once steps may run in parallel."};
}

std::vector<Figure> duels(const Standings& standings) {
  std::vector<Figure> figures;
  for (const Contest* contest : {&standings.quality, &standings.makespan}) {
    for (const auto& [first, second] : pairs_in(standings, most_planners_in_all_pairs)) {
      if (std::optional<Figure> figure = duel(standings, *contest, first, second))
        figures.push_back(std::move(*figure));
    }
  }
  return figures;
}

std::vector<Figure> runtime_plots(const Standings& standings) {
  Plot cactus{
      .x_label = "tasks solved", .y_label = "seconds of the planner", .kind = Plot::Kind::cactus};
  for (const std::string& planner : standings.planners) {
    Series times{planner};
    for (const RunRow* row : runtimes_of(standings, planner))
      times.marks.push_back({0, row->runtime.value(), row->name});
    count_up(times);
    if (!times.marks.empty()) cactus.series.push_back(std::move(times));
  }
  if (cactus.series.empty()) return {};
  return {{"planner-seconds", to_svg(cactus),
           "Cactus plot: how many tasks each planner solves within a given time each, by its own "
           "runtime."}};
}

std::vector<Figure> method_plots(const std::vector<RunRow>& rows) {
  auto methods = grouped(row_list(rows), &RunRow::method);
  std::erase_if(methods, [](const auto& method) { return method.first == as_written_method; });
  if (methods.empty()) return {};
  const auto& [base, base_rows] = methods.front();
  std::vector<Figure> figures{cactus_plot(methods), against_sequence(base, base_rows)};
  for (const auto& [method, members] : std::span(methods).subspan(1))
    std::ranges::move(against_method(method, members, base, base_rows),
                      std::back_inserter(figures));
  return figures;
}

}  // namespace loosen::output::scoring
