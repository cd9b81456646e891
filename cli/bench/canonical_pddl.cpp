#include "cli/bench/canonical_pddl.h"

#include <algorithm>
#include <array>
#include <set>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "parser/sexpr.h"
#include "parser/words.h"

namespace loosen::cli::bench {
namespace {

using parser::Items;
using parser::Sexpr;
using Parts = std::vector<std::string>;

std::string symbol_text(std::string_view symbol) {
  if (const std::optional<double> number = parser::to_number(symbol))
    return fmt::format("{}", *number);
  return std::string(symbol);
}

std::string list_text(Parts parts, bool sorted) {
  if (sorted) std::sort(parts.begin(), parts.end());
  return fmt::format("({})", fmt::join(parts, " "));
}

std::string text_of(Sexpr item, bool is_signature = false);

/// One part for each name of "a b - t c", with its type unless that is the one it has anyway.
Parts typed_parts(Items items) {
  Parts parts;
  std::size_t typed = 0;
  while (!items.empty()) {
    const Sexpr item = items.take();
    if (!item.text().starts_with('-')) {
      parts.push_back(text_of(item, true));
      continue;
    }
    // "?t -truck" is "?t - truck".
    const std::string type =
        item.text().size() > 1 ? std::string(item.text().substr(1)) : text_of(items.take());
    for (; typed < parts.size(); ++typed) {
      if (type != "object" && type != "number") parts[typed] += " - " + type;
    }
  }
  return parts;
}

/// A signature is a name and then typed variables.
std::string text_of(Sexpr item, bool is_signature) {
  if (!item.is_list()) return symbol_text(item.text());
  const std::string_view head = item.head();
  if (head.starts_with('?')) return list_text(typed_parts(Items(item)), false);
  if (is_signature && !head.empty())
    return std::string(head) + list_text(typed_parts(item.arguments()), false);
  Parts parts;
  for (Items items(item); !items.empty();)
    parts.push_back(text_of(items.take(), head == ":derived" && parts.size() == 1));
  return list_text(std::move(parts), head == "and" || head == "either" || head == ":init");
}

bool is_declaration(std::string_view head) {
  constexpr std::array heads{":requirements", ":types",     ":constants",
                             ":predicates",   ":functions", ":objects"};
  return std::ranges::find(heads, head) != heads.end();
}

std::string sections_text(Items sections) {
  Parts parts;
  // Each on its own, since they may be spread over several sections, or repeated.
  std::set<std::string> declarations;
  while (!sections.empty()) {
    const Sexpr section = sections.take();
    if (!is_declaration(section.head())) {
      parts.push_back(text_of(section));
      continue;
    }
    for (const std::string& part : typed_parts(section.arguments()))
      declarations.insert(fmt::format("({} {})", section.head(), part));
  }
  parts.insert(parts.end(), declarations.begin(), declarations.end());
  return list_text(std::move(parts), true);
}

}  // namespace

std::optional<std::string> canonical_pddl(const parser::Source& source, std::string_view kind) {
  const parser::SexprFile file(source);
  for (Items definitions = file.items(); !definitions.empty();) {
    const Sexpr definition = definitions.take();
    if (definition.head() != "define") continue;
    Items sections = definition.arguments();
    const Sexpr title = sections.take();
    if (title.head() == kind) return sections_text(sections);
  }
  return std::nullopt;
}

}  // namespace loosen::cli::bench
