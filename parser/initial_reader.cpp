#include "parser/initial_reader.h"

#include <algorithm>
#include <cmath>
#include <span>
#include <tuple>
#include <utility>

#include <fmt/format.h>

#include "parser/formula_reader.h"

namespace loosen::parser {
namespace {

/// Times are whole millionths, so two that round alike are one moment.
constexpr double ticks_per_unit = 1e6;

/// Each undeclared name is compared with all declared ones, and so many are no slip.
constexpr std::size_t most_undeclared = 200;

/// A symbol and then its arguments, as in `Syntax::initial`.
using Atom = std::span<const std::uint32_t>;

/// An entry of :init, whether timed or not.
struct Fact {
  Application application;
  bool holds = true;
  std::optional<Expression> value;
};

/// Lets a `NameTable`, which is flat, index the million fluents that a problem may have.
std::string_view key_of(Atom atom) {
  return {reinterpret_cast<const char*>(atom.data()), atom.size_bytes()};
}

/// The number in (= FLUENT NUMBER), as written.
std::string_view value_in(Sexpr entry) {
  Items items = entry.arguments();
  items.take();
  return items.take().text();
}

std::string significant_digits(std::string_view number) {
  std::string digits(number.substr(0, number.find('e')));
  std::erase_if(digits, [](char c) { return c < '0' || c > '9'; });
  digits.erase(digits.find_last_not_of('0') + 1);
  return digits.erase(0, digits.find_first_not_of('0'));
}

/// Numbers are exact, so two may differ in digits that a double does not keep.
bool same_number(std::string_view one, std::string_view other) {
  return to_number(one) == to_number(other) && significant_digits(one) == significant_digits(other);
}

/// Not a number, a variable, a keyword, an operator or a bracket.
bool is_name(std::string_view text) {
  return !text.empty() && !to_number(text) && text.find_first_of("(?:+-*/<=>.") != 0;
}

std::string noun_for(std::optional<SymbolKind> kind) {
  if (!kind) return "object";
  return kind == SymbolKind::function ? "function" : "predicate";
}

class InitialReader {
 public:
  explicit InitialReader(Declarations& declarations)
      : declarations_(declarations),
        syntax_(declarations.syntax()),
        slips_(declarations.slips()),
        reader_(declarations, FormulaReader::Context::plain),
        declared_objects_(syntax_.objects.size()) {}

  void read(Items entries) {
    while (!entries.empty()) read_entry(entries.take());
  }

  /// Only now are all true atoms known. Few problems list a false one, so the true ones need no
  /// index.
  void check_negations() {
    if (negations_.empty()) return;
    for (Atom rest = syntax_.initial; !rest.empty();) {
      const Atom atom = take_atom(rest);
      const auto negation = negated_.find(key_of(atom));
      if (!negation) continue;
      slips_.note(Slip::true_and_false, negations_[*negation], [&] {
        return name_of(atom) + " is false here, but :init also has it as true; it is true";
      });
    }
  }

  /// An ignored entry must not be a misspelling of one that :init lacks.
  void check_misspellings() {
    if (suspects_.empty()) return;
    NameTable listed;
    for (Atom rest = syntax_.initial; !rest.empty();) listed.add(key_of(take_atom(rest)), 0);
    for (Suspect& suspect : suspects_) {
      for (const std::uint32_t meant : *suspect.similar) {
        suspect.atom[suspect.position] = meant;
        if (suspect.is_timed || !listed.find(key_of(suspect.atom))) reject(suspect);
      }
    }
  }

  void warn_of_undeclared() {
    for (const auto& [name, kind] : undeclared_) {
      const bool is_object = !kind && syntax_.object_names.find(name.text());
      const std::string text = fmt::format(
          "the {} declares no {} {}; {}", kind ? "domain" : "problem", noun_for(kind),
          in_quotes(name.text()),
          is_object ? "it is an object all the same" : "its entries in :init are ignored");
      slips_.note(kind ? Slip::undeclared_symbol : Slip::undeclared_object, name,
                  [&] { return std::string(text); });
    }
  }

  /// A timed literal with a negative time has happened when the plan starts, and so overrides the
  /// rest of :init. ROSPlan writes one for what is due within the next second.
  void apply_past_literals() {
    if (past_.empty()) return;
    const std::vector<std::uint32_t> listed = std::exchange(syntax_.initial, {});
    for (Atom rest = listed; !rest.empty();) {
      const Atom atom = take_atom(rest);
      const auto past = past_.find({atom.begin(), atom.end()});
      if (past == past_.end() || past->second.fact.holds)
        syntax_.initial.insert(syntax_.initial.end(), atom.begin(), atom.end());
    }
    for (const auto& [atom, past] : past_) {
      atom_ = atom;
      if (past.fact.value) {
        set_value(*past.fact.value, past.entry);
      } else if (past.fact.holds) {
        syntax_.initial.insert(syntax_.initial.end(), atom.begin(), atom.end());
      }
    }
  }

 private:
  /// The entry that counts for an atom or a fluent at one time, and its index in
  /// `Syntax::timed_effects`.
  struct TimedEntry {
    Sexpr entry;
    std::size_t index = 0;
  };

  struct PastEntry {
    double time = 0;
    Fact fact;
    Sexpr entry;
  };

  /// An undeclared name in an ignored entry, which resembles declared ones.
  struct Suspect {
    Sexpr name;
    std::vector<std::uint32_t> atom;
    std::size_t position = 0;
    const std::vector<std::uint32_t>* similar = nullptr;
    bool is_timed = false;
  };

  /// An undeclared name's kind, or nothing for an object; its number of arguments; and its text.
  using Role = std::tuple<std::optional<SymbolKind>, std::size_t, std::string_view>;
  static constexpr std::uint32_t undeclared = UINT32_MAX;

  void read_entry(Sexpr entry) {
    Items parts = entry.arguments();
    if (entry.head() == "and") {
      read(parts);
      return;
    }
    if (entry.head() == "at" && parts.size() == 2) {
      const Sexpr when = parts.take();
      if (parts.peek().is_list()) {
        const std::optional<double> time = to_number(when.text());
        if (!time) when.fail_expecting("a time");
        read_timed(*time, parts.take());
        return;
      }
    }
    if (!declarations_.has_undeclared_types() && add_plain_atom(entry)) return;
    const std::optional<Fact> fact = read_fact(entry, false);
    if (!fact) return;
    if (fact->value) {
      if (const auto earlier = set_value(*fact->value, entry))
        compare_values(*earlier, entry, "initially");
    } else if (fact->holds) {
      syntax_.initial.insert(syntax_.initial.end(), atom_.begin(), atom_.end());
    } else if (negated_.add(key_of(atom_), negations_.size()) == negations_.size()) {
      negations_.push_back(entry);
    }
  }

  /// Most entries are a basic predicate with the right number of objects, and need no `Fact`.
  /// False for any other, which `read_fact` reads or rejects.
  bool add_plain_atom(Sexpr entry) {
    const std::string_view head = entry.head();
    const auto symbol = syntax_.predicate_names.find(head);
    if (!symbol || head == "not" || head == "=") return false;
    atom_.assign(1, *symbol);
    for (Items items = entry.arguments(); !items.empty();) {
      const Sexpr argument = items.take();
      const auto object = syntax_.object_names.find(argument.text());
      if (!object || argument.is_list()) return false;
      atom_.push_back(*object);
    }
    const Symbol& predicate = syntax_.symbols[*symbol];
    if (predicate.kind != SymbolKind::basic || atom_.size() != predicate.arity + 1) return false;
    syntax_.initial.insert(syntax_.initial.end(), atom_.begin(), atom_.end());
    return true;
  }

  /// Sets `atom_`. Nothing if the entry is ignored.
  std::optional<Fact> read_fact(Sexpr entry, bool is_timed) {
    Items items = entry.arguments();
    Fact fact{.holds = entry.head() != "not"};
    const bool is_value = entry.head() == "=";
    const Sexpr subject = is_value     ? items.take("a function")
                          : fact.holds ? entry
                                       : items.take("an atom");
    const bool is_ignored =
        ignores(subject, is_value ? SymbolKind::function : SymbolKind::basic, is_timed);
    if (!is_ignored) fact.application = is_value ? reader_.fluent(subject) : reader_.atom(subject);
    if (is_value) {
      const Sexpr number = items.take("a number");
      fact.value = to_constant(number.text());
      if (!fact.value) number.fail_expecting("a number");
    }
    if (is_value || !fact.holds) items.finish();
    if (is_ignored) return std::nullopt;
    if (fact.holds && syntax_.symbols[fact.application.symbol].kind == SymbolKind::derived) {
      entry.fail("expected a basic predicate: a derived one gets its value from its rules");
    }
    atom_.assign(1, fact.application.symbol);
    for (const Term term : fact.application.terms) atom_.push_back(term.index);
    return fact;
  }

  /// True for a well-formed entry with an undeclared name. The name stays undeclared, so any use in
  /// the domain, the goal or the metric is an error.
  bool ignores(Sexpr subject, SymbolKind kind, bool is_timed) {
    if (!resolve(subject, kind) || std::ranges::count(atom_, undeclared) == 0) return false;
    Items names = subject.is_list() ? Items(subject) : subject.arguments();
    for (std::size_t i = 0; i < atom_.size(); ++i) {
      const Sexpr name = subject.is_list() ? names.take() : subject;
      if (atom_[i] != undeclared) continue;
      const std::vector<std::uint32_t>& similar =
          note_undeclared(name, i == 0 ? Role(kind, atom_.size() - 1, name.text())
                                       : Role(std::nullopt, 0, name.text()));
      if (!similar.empty()) suspects_.push_back({name, atom_, i, &similar, is_timed});
    }
    // An object may have been declared just now.
    resolve(subject, kind);
    return std::ranges::count(atom_, undeclared) > 0;
  }

  /// Sets `atom_`, with `undeclared` for each such name. False if more than that is wrong.
  bool resolve(Sexpr subject, SymbolKind kind) {
    const bool is_function = kind == SymbolKind::function;
    const std::string_view name =
        is_function && !subject.is_list() ? subject.text() : subject.head();
    const auto symbol = (is_function ? syntax_.function_names : syntax_.predicate_names).find(name);
    if (!symbol && !is_new_symbol(name)) return false;
    atom_.assign(1, symbol.value_or(undeclared));
    for (Items items = subject.arguments(); !items.empty();) {
      const std::string_view argument = items.take().text();
      const auto object = syntax_.object_names.find(argument);
      if (!object && !is_name(argument)) return false;
      atom_.push_back(object.value_or(undeclared));
    }
    return !symbol || atom_.size() == syntax_.symbols[*symbol].arity + 1;
  }

  [[nodiscard]] bool is_new_symbol(std::string_view name) const {
    return is_name(name) && name != "total-cost" && !syntax_.predicate_names.find(name) &&
           !syntax_.function_names.find(name) && !syntax_.object_names.find(name);
  }

  /// Returns the declared symbols or objects that the name resembles.
  const std::vector<std::uint32_t>& note_undeclared(Sexpr name, const Role& role) {
    if (const auto known = similar_.find(role); known != similar_.end()) return known->second;
    if (similar_.size() == most_undeclared)
      name.fail_expecting("a declared name", "; :init has too many that are not");
    const std::optional<SymbolKind> kind = std::get<0>(role);
    if (kind) refuse_extension(name, name.text());
    const std::vector<std::uint32_t>& similar = similar_[role] = similar_to(role);
    // Without types, a declaration would say nothing but the name.
    if (!kind && similar.empty() && syntax_.types.size() == 1)
      declarations_.declare_object(name.text());
    undeclared_.emplace_back(name, kind);
    return similar;
  }

  [[nodiscard]] std::vector<std::uint32_t> similar_to(const Role& role) const {
    const auto& [kind, arity, name] = role;
    std::vector<std::uint32_t> similar;
    for (std::uint32_t i = 0; i < (kind ? syntax_.symbols.size() : declared_objects_); ++i) {
      if (kind && (syntax_.symbols[i].kind != kind || syntax_.symbols[i].arity != arity)) continue;
      const std::string& other = kind ? syntax_.symbols[i].name : syntax_.objects[i].name;
      if (!declarations_.hint(name, {other}).empty()) similar.push_back(i);
    }
    return similar;
  }

  [[noreturn]] void reject(const Suspect& suspect) const {
    if (suspect.position > 0)
      declarations_.fail_undeclared_object(suspect.name, "a declared object");
    const Symbol& meant = syntax_.symbols[suspect.atom.front()];
    suspect.name.fail_expecting("a declared " + noun_for(meant.kind),
                                declarations_.hint(suspect.name.text(), {meant.name}));
  }

  /// Returns the entry that it replaces.
  std::optional<Sexpr> set_value(const Expression& value, Sexpr entry) {
    std::optional<Sexpr> earlier;
    const std::size_t index = valued_.add(key_of(atom_), value_entries_.size());
    if (index == value_entries_.size()) {
      value_entries_.push_back(entry);
      syntax_.initial.insert(syntax_.initial.end(), atom_.begin(), atom_.end());
      syntax_.initial_values.emplace_back();
    } else {
      earlier = std::exchange(value_entries_[index], entry);
      syntax_.initial_digits.erase(index);
    }
    syntax_.initial_values[index] = value.number;
    if (!value.digits.empty()) syntax_.initial_digits[index] = value.digits;
    return earlier;
  }

  void compare_values(Sexpr earlier, Sexpr entry, std::string_view when) {
    if (same_number(value_in(earlier), value_in(entry))) return;
    slips_.note(Slip::two_values, entry, [&] {
      return name_of(atom_) + " gets two values " + std::string(when) + ", " +
             std::string(value_in(earlier)) + " on " + line_name(earlier) + " and " +
             std::string(value_in(entry)) + " here; the last one counts";
    });
  }

  void read_timed(double time, Sexpr entry) {
    if (entry.head() == "and") {
      for (Items items = entry.arguments(); !items.empty();) read_timed(time, items.take());
      return;
    }
    std::optional<Fact> fact = read_fact(entry, true);
    if (!fact) return;
    Symbol& symbol = syntax_.symbols[fact->application.symbol];
    if (symbol.kind == SymbolKind::derived) entry.fail_expecting("a basic predicate");
    if (time < 0) {
      note_past({time, std::move(*fact), entry});
      return;
    }
    symbol.changes = true;
    Effect effect;
    if (fact->value) {
      effect.updates.push_back({Assignment::assign, std::move(fact->application), *fact->value});
    } else {
      (fact->holds ? effect.adds : effect.deletes).push_back(std::move(fact->application));
    }
    add_timed({time, std::move(effect)}, entry);
  }

  /// As at any other time, the add wins, and the last of two values.
  void note_past(PastEntry past) {
    const auto rank = [](const PastEntry& one) { return std::pair(one.time, one.fact.holds); };
    const auto known = past_.find(atom_);
    if (known == past_.end() || rank(past) >= rank(known->second))
      past_.insert_or_assign(atom_, std::move(past));
  }

  void add_timed(TimedEffect timed, Sexpr entry) {
    const std::pair key(std::round(timed.time * ticks_per_unit), atom_);
    const auto [known, is_new] =
        timed_.try_emplace(key, TimedEntry{entry, syntax_.timed_effects.size()});
    if (is_new) {
      syntax_.timed_effects.push_back(std::move(timed));
      return;
    }
    TimedEntry& earlier = known->second;
    Effect& kept = syntax_.timed_effects[earlier.index].effect;
    if (!kept.updates.empty()) {
      compare_values(earlier.entry, entry, "at one time");
    } else if (kept.adds.empty() != timed.effect.adds.empty()) {
      slips_.note(Slip::true_and_false, entry, [&] {
        return name_of(atom_) + " becomes both true and false at one time, on " +
               line_name(earlier.entry) + " and here; it becomes true";
      });
    }
    // As in an action, the add wins.
    if (!timed.effect.deletes.empty()) return;
    kept = std::move(timed.effect);
    earlier.entry = entry;
  }

  /// The first of a list like `Syntax::initial`.
  [[nodiscard]] Atom take_atom(Atom& rest) const {
    const Atom atom = rest.first(syntax_.symbols[rest.front()].arity + 1);
    rest = rest.subspan(atom.size());
    return atom;
  }

  [[nodiscard]] std::string name_of(Atom atom) const {
    std::string name = "(" + syntax_.symbols[atom.front()].name;
    for (const ObjectId object : atom.subspan(1)) name += " " + syntax_.objects[object].name;
    return name + ")";
  }

  Declarations& declarations_;
  Syntax& syntax_;
  Slips& slips_;
  FormulaReader reader_;
  std::size_t declared_objects_;
  /// That of the entry being read.
  std::vector<std::uint32_t> atom_;
  /// A fluent's index in `Syntax::initial_values`, and by that index the entry that set it.
  NameTable valued_;
  std::vector<Sexpr> value_entries_;
  /// An atom's index in `negations_`.
  NameTable negated_;
  std::vector<Sexpr> negations_;
  /// By time in ticks, and atom.
  std::map<std::pair<double, std::vector<std::uint32_t>>, TimedEntry> timed_;
  /// By atom: its last literal before time 0.
  std::map<std::vector<std::uint32_t>, PastEntry> past_;
  /// The first use of each undeclared name, and its kind unless it is an object.
  std::vector<std::pair<Sexpr, std::optional<SymbolKind>>> undeclared_;
  /// By undeclared name: the declared ones that it resembles.
  std::map<Role, std::vector<std::uint32_t>> similar_;
  std::vector<Suspect> suspects_;
};

}  // namespace

void read_initial_state(Declarations& declarations, const Definition& problem) {
  InitialReader reader(declarations);
  for (const Sexpr section : problem.sections) {
    if (section.head() == ":init") reader.read(section.arguments());
  }
  reader.check_misspellings();
  reader.warn_of_undeclared();
  reader.check_negations();
  reader.apply_past_literals();
}

}  // namespace loosen::parser
