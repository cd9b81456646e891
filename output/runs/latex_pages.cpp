#include "output/runs/latex_pages.h"

#include <algorithm>
#include <cmath>
#include <span>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "output/latex.h"
#include "output/wording.h"

namespace loosen::output {
namespace latex_pages {
namespace {

// In \footnotesize, an article of 10 to 12 pt is at least 38.9 em wide and 45 lines high.
constexpr double page_width = 38.5;
/// The rest is for the title and the note.
constexpr std::size_t page_lines = 37;
/// On each side of a column, in ems.
constexpr double padding = 0.4;
/// Four columns of this width fit the page.
constexpr int narrowest_limit = 8;
constexpr double bold_factor = 1.16;

/// Of each row's cells.
using Widths = std::vector<std::vector<double>>;

struct Layout {
  std::vector<double> widths;
  /// The columns of each part.
  std::vector<std::vector<std::size_t>> parts;
  /// About how many lines the parts take together.
  double lines = 0;
};

/// A line of a `tabular`. A row with a long cell takes several.
struct Line {
  std::string text;
  bool starts_row = false;
};

Widths cell_widths(const Table& table) {
  Widths widths;
  for (const std::vector<std::string>& cells : table.rows) {
    std::vector<double>& row = widths.emplace_back();
    for (const std::string& cell : cells) row.push_back(latex_width(cell));
  }
  for (const auto& [row, column] : table.best) widths[row][column] *= bold_factor;
  return widths;
}

double total_width(const Layout& layout, const std::vector<std::size_t>& columns) {
  double width = 0;
  for (const std::size_t column : columns) width += layout.widths[column] + 2 * padding;
  return width;
}

double widest_word(const std::string& text) {
  double width = 0;
  for (const std::string& word : wrapped_lines(text, 1)) width = std::max(width, latex_width(word));
  return width;
}

/// With no column wider than `limit`. If `stacks`, a heading may take a line for each word.
Layout layout_within(const Table& table, const Widths& cells, double limit, bool stacks) {
  Layout layout;
  std::vector<std::size_t> texts;
  double heading_lines = 1;
  for (std::size_t i = 0; i < table.columns.size(); ++i) {
    const Column& column = table.columns[i];
    double width = stacks ? widest_word(column.name) : latex_width(column.name);
    for (const std::vector<double>& row : cells) width = std::max(width, row[i]);
    layout.widths.push_back(std::min(width, limit));
    heading_lines =
        std::max<double>(heading_lines, latex_lines(column.name, layout.widths[i]).size());
    if (!column.numeric) texts.push_back(i);
  }
  layout.parts = {texts};
  for (std::size_t i = 0; i < table.columns.size(); ++i) {
    if (!table.columns[i].numeric) continue;
    const double width = total_width(layout, layout.parts.back()) + layout.widths[i] + 2 * padding;
    if (width > page_width && layout.parts.back() != texts) layout.parts.push_back(texts);
    layout.parts.back().push_back(i);
  }
  // The title and the space above it.
  double lines = 3 + heading_lines;
  for (const std::vector<double>& row : cells)
    lines += std::max(1.0, std::ceil(std::ranges::max(row) / limit));
  layout.lines = lines * static_cast<double>(layout.parts.size());
  for (std::vector<std::size_t>& part : layout.parts) {
    std::ranges::sort(part);
    if (total_width(layout, part) > page_width) layout.lines = HUGE_VAL;
  }
  return layout;
}

/// Narrow columns take more lines, and wide ones more parts.
Layout shortest_layout(const Table& table) {
  const Widths cells = cell_widths(table);
  Layout best = layout_within(table, cells, narrowest_limit, true);
  for (int limit = narrowest_limit; limit < page_width; ++limit) {
    for (const bool stacks : {true, false}) {
      Layout other = layout_within(table, cells, limit, stacks);
      if (std::isfinite(other.lines) && other.lines <= best.lines) best = std::move(other);
    }
  }
  return best;
}

/// `cells` has the lines of each cell, in LaTeX.
std::vector<std::string> side_by_side(std::vector<std::vector<std::string>> cells,
                                      bool is_heading) {
  std::size_t height = 0;
  for (const std::vector<std::string>& cell : cells) height = std::max(height, cell.size());
  for (std::vector<std::string>& cell : cells)
    cell.insert(is_heading ? cell.begin() : cell.end(), height - cell.size(), "");
  std::vector<std::string> lines;
  for (std::size_t i = 0; i < height; ++i) {
    std::vector<std::string> across;
    for (const std::vector<std::string>& cell : cells) across.push_back(cell[i]);
    lines.push_back(fmt::format("{} \\\\\n", fmt::join(across, " & ")));
  }
  return lines;
}

std::vector<std::string> cell_lines(const std::string& text, double width, bool is_bold) {
  std::vector<std::string> lines = latex_lines(text, is_bold ? width / bold_factor : width);
  for (std::string& line : lines) {
    line = latex_cell(line.substr(0, line.find_last_not_of(' ') + 1));
    if (is_bold) line = fmt::format("\\textbf{{{}}}", line);
  }
  return lines;
}

std::vector<Line> body_lines(const Table& table, const Layout& layout,
                             const std::vector<std::size_t>& columns) {
  std::vector<Line> lines;
  for (std::size_t row = 0; row < table.rows.size(); ++row) {
    std::vector<std::vector<std::string>> cells;
    for (const std::size_t i : columns)
      cells.push_back(
          cell_lines(table.rows[row][i], layout.widths[i], table.best.contains({row, i})));
    const std::size_t first = lines.size();
    for (std::string& text : side_by_side(std::move(cells), false))
      lines.push_back({std::move(text), lines.size() == first});
    if (row + table.total_rows == table.rows.size()) lines[first].text.insert(0, "\\hline\n");
  }
  return lines;
}

/// How many of these lines go on the next page. Pages are filled alike, which keeps a total from
/// standing alone, and only a row that is longer than a page is cut.
std::size_t next_page(std::span<const Line> lines, std::size_t room) {
  if (lines.size() <= room) return lines.size();
  const std::size_t pages = (lines.size() + room - 1) / room;
  const std::size_t even = (lines.size() + pages - 1) / pages;
  for (std::size_t count = even; count <= room; ++count) {
    if (lines[count].starts_row) return count;
  }
  for (std::size_t count = even; count > 0; --count) {
    if (lines[count].starts_row) return count;
  }
  return room;
}

void add_tabulars(const Table& table, const Layout& layout, const std::vector<std::size_t>& columns,
                  std::vector<std::string>& tabulars) {
  std::string alignments;
  std::vector<std::vector<std::string>> names;
  for (const std::size_t i : columns) {
    alignments += table.columns[i].numeric ? 'r' : 'l';
    names.push_back(cell_lines(table.columns[i].name, layout.widths[i], false));
  }
  const std::vector<std::string> heading = side_by_side(std::move(names), true);
  const std::vector<Line> lines = body_lines(table, layout, columns);
  const std::size_t room = page_lines - std::min(heading.size(), page_lines - 1);
  std::span rest(lines);
  do {
    std::string text = fmt::format("\\begin{{tabular}}{{{}}}\n\\hline\n{}\\hline\n", alignments,
                                   fmt::join(heading, ""));
    const std::size_t count = next_page(rest, room);
    for (const Line& line : rest.first(count)) text += line.text;
    tabulars.push_back(text + "\\hline\n\\end{tabular}\n");
    rest = rest.subspan(count);
  } while (!rest.empty());
}

}  // namespace
}  // namespace latex_pages

std::string to_latex_pages(const Table& table) {
  using namespace latex_pages;
  const Layout layout = shortest_layout(table);
  std::vector<std::string> tabulars;
  for (const std::vector<std::size_t>& columns : layout.parts)
    add_tabulars(table, layout, columns, tabulars);
  std::string text;
  for (std::size_t i = 0; i < tabulars.size(); ++i) {
    const std::string part =
        tabulars.size() == 1 ? "" : fmt::format(" (part {} of {})", i + 1, tabulars.size());
    // A minipage keeps the title on its table's page.
    text += "\\par\\bigskip\\noindent\\begin{minipage}{\\linewidth}\n";
    text += latex_paragraph(table.title + part, "\\bfseries");
    text += fmt::format("\\footnotesize\\setlength{{\\tabcolsep}}{{{}em}}\n", padding);
    if (i == 0 && !table.note.empty()) text += latex_paragraph(table.note);
    text += "\\smallskip\n" + tabulars[i] + "\\end{minipage}\\par\n\n";
  }
  return text;
}

}  // namespace loosen::output
