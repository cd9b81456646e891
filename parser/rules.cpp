#include "parser/rules.h"

#include <algorithm>
#include <utility>

#include "parser/formula_reader.h"
#include "parser/line_counter.h"

namespace loosen::parser {
namespace {

/// The grounder works out a static derived atom by recursion through the bodies of its rules. A
/// level bounds the depth of that, which must not fill the stack. Deeper predicates stay ordinary
/// derived ones, which is only slower.
constexpr std::size_t highest_level = max_nesting;

/// The lowest stratum that a rule with this body can have.
std::size_t least_stratum(const Syntax& syntax, const Formula& body, bool negated) {
  if (body.connective == Connective::atom) {
    const Symbol& symbol = syntax.symbols[body.atom.symbol];
    return symbol.kind == SymbolKind::derived ? symbol.stratum + (negated ? 1 : 0) : 0;
  }
  std::size_t stratum = 0;
  for (std::size_t i = 0; i < body.parts.size(); ++i) {
    const bool flips = body.connective == Connective::negation ||
                       (body.connective == Connective::implication && i == 0);
    stratum = std::max(stratum, least_stratum(syntax, body.parts[i], negated != flips));
  }
  return stratum;
}

void stratify(Syntax& syntax, const std::vector<Sexpr>& heads) {
  for (bool raised = true; std::exchange(raised, false);) {
    for (std::size_t i = 0; i < syntax.rules.size(); ++i) {
      const std::size_t least = least_stratum(syntax, syntax.rules[i].body, false);
      if (least > syntax.rules.size())
        heads[i].fail(
            "expected stratified rules, but this one rests on a predicate that depends on its own "
            "negation");
      std::size_t& stratum = syntax.symbols[syntax.rules[i].head].stratum;
      raised = raised || least > stratum;
      stratum = std::max(stratum, least);
    }
  }
}

void append_symbols(const Expression& expression, std::vector<SymbolId>& symbols) {
  if (expression.operation == Operation::fluent) symbols.push_back(expression.fluent.symbol);
  for (const Expression& operand : expression.operands) append_symbols(operand, symbols);
}

void append_symbols(const Formula& formula, std::vector<SymbolId>& symbols) {
  if (formula.connective == Connective::atom) symbols.push_back(formula.atom.symbol);
  for (const Formula& part : formula.parts) append_symbols(part, symbols);
  for (const Expression& side : formula.sides) append_symbols(side, symbols);
}

std::size_t depth_of(const Formula& formula) {
  std::size_t deepest = 0;
  for (const Formula& part : formula.parts) deepest = std::max(deepest, depth_of(part));
  return 1 + formula.variables.size() + deepest;
}

/// Tarjan's algorithm. It closes a group of predicates that use each other after every group that
/// they rest on, so whether those change, and their levels, are known by then.
class StaticRuleFinder {
 public:
  explicit StaticRuleFinder(Syntax& syntax) : symbols_(syntax.symbols) {
    for (const Rule& rule : syntax.rules) {
      append_symbols(rule.body, uses_[rule.head]);
      depths_[rule.head] = std::max(depths_[rule.head], depth_of(rule.body));
    }
  }

  void search_from(SymbolId root) {
    if (visit_[root] == 0) enter(root);
    while (!path_.empty()) {
      const SymbolId symbol = path_.back().first;
      const std::size_t next = path_.back().second++;
      if (next == uses_[symbol].size()) {
        leave(symbol);
        continue;
      }
      const SymbolId used = uses_[symbol][next];
      if (symbols_[used].kind != SymbolKind::derived) continue;
      if (visit_[used] == 0) {
        enter(used);
      } else {
        low_[symbol] = std::min(low_[symbol], visit_[used]);
      }
    }
  }

 private:
  static constexpr std::size_t closed = SIZE_MAX;

  void enter(SymbolId symbol) {
    low_[symbol] = visit_[symbol] = ++visits_;
    open_.push_back(symbol);
    path_.emplace_back(symbol, 0);
  }

  void leave(SymbolId symbol) {
    path_.pop_back();
    if (!path_.empty()) low_[path_.back().first] = std::min(low_[path_.back().first], low_[symbol]);
    if (low_[symbol] != visit_[symbol]) return;
    const auto first = std::find(open_.rbegin(), open_.rend(), symbol).base() - 1;
    close({first, open_.end()});
    open_.erase(first, open_.end());
  }

  void close(const std::vector<SymbolId>& group) {
    bool changes = false;
    std::size_t level = 1;
    for (const SymbolId member : group) {
      for (const SymbolId used : uses_[member]) {
        const bool in_group = symbols_[used].kind == SymbolKind::derived && visit_[used] != closed;
        if (in_group) continue;
        changes = changes || symbols_[used].changes;
        level = std::max(level, symbols_[used].level + depths_[member]);
      }
    }
    for (const SymbolId member : group) {
      visit_[member] = closed;
      symbols_[member].changes = changes || level > highest_level;
      symbols_[member].level = level;
    }
  }

  std::vector<Symbol>& symbols_;
  /// By symbol: those that its rules mention, and how deeply the rules nest.
  std::vector<std::vector<SymbolId>> uses_ = std::vector<std::vector<SymbolId>>(symbols_.size());
  std::vector<std::size_t> depths_ = std::vector<std::size_t>(symbols_.size());
  /// By symbol: when the search came to it, from 1, and the earliest open symbol that it leads back
  /// to.
  std::vector<std::size_t> visit_ = std::vector<std::size_t>(symbols_.size());
  std::vector<std::size_t> low_ = std::vector<std::size_t>(symbols_.size());
  std::size_t visits_ = 0;
  std::vector<SymbolId> open_;
  /// The symbols being searched, each with the next of its uses.
  std::vector<std::pair<SymbolId, std::size_t>> path_;
};

}  // namespace

void read_rules(Declarations& declarations, const Definition& domain) {
  Syntax& syntax = declarations.syntax();
  std::vector<Sexpr> sections;
  std::vector<Sexpr> heads;
  LineCounter lines(domain.whole.source());
  // The heads come first, since a body may use a predicate that only a later rule declares.
  for (const Sexpr section : domain.sections) {
    if (section.head() != ":derived") continue;
    sections.push_back(section);
    Items head = section.arguments().take("a predicate").items("a predicate such as (above ?x ?y)");
    heads.push_back(head.take("a predicate's name"));
    const std::size_t arity = declarations.read_variables(head).size();
    const SymbolId symbol = declarations.declare_symbol(heads.back(), arity, SymbolKind::derived);
    syntax.symbols[symbol].changes = true;
    syntax.rules.push_back({.head = symbol, .line = lines.line_of(section.text())});
  }
  for (std::size_t i = 0; i < sections.size(); ++i) {
    Rule& rule = syntax.rules[i];
    FormulaReader reader(declarations, FormulaReader::Context::plain);
    Items items = sections[i].arguments();
    rule.parameters = reader.enter(items.take().arguments());
    rule.body = reader.formula(items.take("a condition"));
    items.finish(missing_and);
    rule.slots = reader.slots();
    if (std::vector<Formula> parts = equalities_of_repeats(rule.parameters); !parts.empty()) {
      parts.push_back(std::move(rule.body));
      rule.body = {.parts = std::move(parts)};
    }
  }
  stratify(syntax, heads);
}

void find_static_rules(Syntax& syntax) {
  if (syntax.rules.empty()) return;
  StaticRuleFinder finder(syntax);
  for (const Rule& rule : syntax.rules) finder.search_from(rule.head);
}

}  // namespace loosen::parser
