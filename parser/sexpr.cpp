// PDDL's grammar lives in the readers, where errors can speak of actions and types. Spirit reads
// the layer below: brackets, symbols and comments.
#include "parser/sexpr.h"

#include <array>
#include <climits>

#include <boost/spirit/home/x3.hpp>

#include "parser/words.h"

namespace loosen::parser {
namespace {

namespace x3 = boost::spirit::x3;

/// One character that passes a test. X3's own classes reject bytes past ASCII.
template <class Test>
struct CharIf : x3::char_parser<CharIf<Test>> {
  using attribute_type = x3::unused_type;
  static constexpr bool has_attribute = false;
  template <class Context>
  [[nodiscard]] bool test(char c, const Context& /*context*/) const {
    return Test{}(static_cast<unsigned char>(c));
  }
};

struct IsBlank {
  bool operator()(unsigned char c) const { return c <= ' '; }
};

struct ContinuesLine {
  bool operator()(unsigned char c) const { return c != '\n'; }
};

/// A question mark always starts a new symbol, so "(at?x)" has two.
struct ContinuesSymbol {
  static constexpr std::array<bool, UCHAR_MAX + 1> table = [] {
    std::array<bool, UCHAR_MAX + 1> continues{};
    for (unsigned c = ' ' + 1; c <= UCHAR_MAX; ++c)
      continues.at(c) = c != '(' && c != ')' && c != ';' && c != '?';
    return continues;
  }();

  bool operator()(unsigned char c) const { return table[c]; }
};

/// Any number of characters that pass a test. X3's `*` stores its place after each one, which is
/// slower.
template <class Test>
struct RunOf : x3::parser<RunOf<Test>> {
  using attribute_type = x3::unused_type;
  static constexpr bool has_attribute = false;
  template <class... Unused>
  bool parse(const char*& first, const char* last, const Unused&... /*unused*/) const {
    const char* next = first;
    while (next != last && Test{}(static_cast<unsigned char>(*next))) ++next;
    first = next;
    return true;
  }
};

/// The length of an operator that touches its first operand, as in "(*2 x)"; otherwise zero.
std::size_t touching_operator(std::string_view word) {
  constexpr std::string_view signs = "+-*/<=>";
  if (signs.find(word.front()) == std::string_view::npos) return 0;
  const std::size_t length = word.starts_with("<=") || word.starts_with(">=") ? 2 : 1;
  // A sign may belong to the operand, but "=>" is one word.
  const std::size_t operand = word.find_first_not_of("+-", length);
  if (operand == std::string_view::npos) return 0;
  return signs.find(word[operand]) == std::string_view::npos ? length : 0;
}

class TreeBuilder {
 public:
  TreeBuilder(const Source& source, std::vector<SexprNode>& nodes)
      : source_(source), nodes_(nodes) {
    nodes_.reserve(source.text().size() / 5 + 1);
    nodes_.emplace_back();
  }

  void open(const char* bracket) {
    if (open_.size() > max_nesting)
      source_.refuse({bracket, 1}, "nesting past the limit of 1,000 brackets");
    open_.push_back(static_cast<std::uint32_t>(nodes_.size()));
    nodes_.push_back({offset(bracket)});
  }

  void close(const char* bracket) {
    if (open_.size() == 1) {
      add({bracket, 1});
    } else {
      end_list();
    }
  }

  void symbol(std::string_view text) {
    if (text.back() == ',') {
      if (first_comma_.empty() && in_definition()) first_comma_ = text.substr(text.size() - 1);
      text.remove_suffix(1);
      if (text.empty()) return;
    }
    if (open_.size() > 1 && nodes_.size() == open_.back() + 1) {
      if (text.front() == ':') note_section(text);
      if (const std::size_t length = touching_operator(text)) {
        add(text.substr(0, length));
        text.remove_prefix(length);
      }
    }
    add(text);
  }

  void finish() {
    if (in_definition() && !nested_.empty()) {
      source_.fail(nested_, "expected ')' before this section: the '(' on line " +
                                std::to_string(source_.line_of(unclosed_)) + " is still open");
    }
    if (in_definition())
      source_.fail(bracket(open_.back()), "expected a ')' for this '(' before the end of the file");
    while (!open_.empty()) end_list();
  }

  [[nodiscard]] std::string_view first_comma() const { return first_comma_; }

 private:
  void add(std::string_view text) {
    nodes_.push_back({offset(text.data()), static_cast<std::uint32_t>(text.size())});
  }

  [[nodiscard]] bool in_definition() const {
    if (open_.size() == 1 || nodes_.size() == open_[1] + 1) return false;
    return Sexpr(source_, &nodes_[open_[1] + 1]).text() == "define";
  }

  /// Brackets that do not balance show only at the end. A section that lies too deep is nearer to
  /// the mistake.
  void note_section(std::string_view keyword) {
    constexpr std::size_t section_depth = 3;
    if (open_.size() <= section_depth || !nested_.empty()) return;
    nested_ = keyword;
    unclosed_ = bracket(open_[open_.size() - 2]);
  }

  void end_list() {
    nodes_[open_.back()].extent = static_cast<std::uint32_t>(nodes_.size()) - open_.back();
    open_.pop_back();
  }
  [[nodiscard]] std::uint32_t offset(const char* place) const {
    return place - source_.folded().data();
  }
  [[nodiscard]] std::string_view bracket(std::uint32_t node) const {
    return source_.folded().substr(nodes_[node].offset, 1);
  }

  const Source& source_;
  std::vector<SexprNode>& nodes_;
  std::vector<std::uint32_t> open_{0};
  std::string_view first_comma_;
  std::string_view nested_;
  std::string_view unclosed_;
};

}  // namespace

SexprFile::SexprFile(const Source& source) : source_(&source) {
  TreeBuilder tree(source, nodes_);
  const auto open = [&](auto& context) { tree.open(x3::_attr(context).begin()); };
  const auto close = [&](auto& context) { tree.close(x3::_attr(context).begin()); };
  const auto add = [&](auto& context) {
    tree.symbol({x3::_attr(context).begin(), x3::_attr(context).end()});
  };
  const auto blanks = CharIf<IsBlank>{} >> RunOf<IsBlank>{};
  const auto symbol = x3::raw[(CharIf<ContinuesSymbol>{} | '?') >> RunOf<ContinuesSymbol>{}];
  const auto comment = ';' >> RunOf<ContinuesLine>{};
  const auto file = *(blanks | x3::raw['('][open] | x3::raw[')'][close] | symbol[add] | comment);
  const char* next = source.folded().data();
  x3::parse(next, next + source.folded().size(), file);
  tree.finish();
  first_comma_ = tree.first_comma();
}

Items Sexpr::items(std::string_view expected) const {
  if (!is_list()) fail_expecting(expected);
  return Items(*this);
}

void Sexpr::fail_expecting(std::string_view expected, std::string_view hint) const {
  const std::string found = is_list()
                                ? "(" + std::string(head()) + (is_empty_list() ? ")" : " ...)")
                                : std::string(text());
  fail("expected " + std::string(expected) + ", found " + in_quotes(found) + std::string(hint));
}

std::size_t Items::size() const {
  std::size_t count = 0;
  for (Items rest = *this; !rest.empty(); rest.take()) ++count;
  return count;
}

void Items::fail_at_end(std::string_view expected) const {
  list_.fail("expected " + std::string(expected) + " before this list ends");
}

void Items::finish(std::string_view hint) const {
  if (!empty()) peek().fail_expecting("')'", hint);
}

}  // namespace loosen::parser
