#include "output/tree_nodes.h"

#include <algorithm>
#include <span>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace loosen::output::tree {
namespace {

/// Up to version 4.8, the library reads at most 256 operators in one expression. A term has one,
/// and another joins it to the next.
constexpr std::size_t most_terms = 100;

std::string conjunction(std::span<const std::string> terms) {
  return fmt::format("{}", fmt::join(terms, " &amp;&amp; "));
}

}  // namespace

std::string script(const std::string& code) {
  return "<Script code=\"" + code + "\"/>";
}

std::string once(const std::vector<std::string>& terms, const std::string& node) {
  if (terms.empty()) return node;
  if (terms.size() <= most_terms) {
    return fmt::format(R"(<Precondition if="{}" else="RUNNING">{}</Precondition>)",
                       conjunction(terms), node);
  }
  std::string code = "all_hold:=1";
  for (std::size_t first = 0; first < terms.size(); first += most_terms) {
    const std::size_t count = std::min(most_terms, terms.size() - first);
    code +=
        "; all_hold:=all_hold &amp;&amp; " + conjunction(std::span(terms).subspan(first, count));
  }
  return "<ReactiveSequence>" + script(code) + once({"all_hold==1"}, node) + "</ReactiveSequence>";
}

std::string after(const std::string& milliseconds, const std::string& node) {
  return fmt::format(R"(<Sequence><Sleep msec="{}"/>{}</Sequence>)", milliseconds, node);
}

std::string sequence(const std::vector<std::string>& nodes) {
  std::string text = "        <Sequence>\n";
  for (const std::string& node : nodes) text += "          " + node + "\n";
  return text + "        </Sequence>\n";
}

}  // namespace loosen::output::tree
