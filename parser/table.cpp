#include "parser/table.h"

#include <algorithm>

#include "parser/words.h"

namespace loosen::parser {
namespace {

class Splitter {
 public:
  Splitter(std::string_view text, char separator, bool bracketed)
      : text_(text), separator_(separator), bracketed_(bracketed) {}

  /// Stops after `limit` rows.
  std::vector<Row> rows(std::size_t limit) {
    std::vector<Row> result;
    for (; next_ < text_.size() && result.size() < limit; ++next_) {
      if (text_[next_] == '#' || text_.substr(next_).starts_with("```")) {
        next_ = std::min(text_.size(), text_.find('\n', next_));
        continue;
      }
      Row row{cell()};
      while (next_ < text_.size() && text_[next_] == separator_) {
        ++next_;
        row.push_back(cell());
      }
      while (!row.empty() && row.back().text.empty()) row.pop_back();
      if (!row.empty()) result.push_back(std::move(row));
    }
    return result;
  }

  /// Set if a quote never closes.
  std::string_view open_quote;

 private:
  Cell cell() {
    while (next_ < text_.size() && text_[next_] == ' ') ++next_;
    const std::size_t first = next_;
    std::string value;
    if (next_ < text_.size() && text_[next_] == '"') {
      for (++next_; next_ < text_.size(); ++next_) {
        if (text_[next_] == '"' && (++next_ == text_.size() || text_[next_] != '"')) break;
        value += text_[next_];
      }
      if (next_ == text_.size() && (!text_.ends_with('"') || next_ == first + 1))
        open_quote = text_.substr(first, 1);
    }
    bool inside = false;
    for (; next_ < text_.size() && text_[next_] != '\n' && (inside || text_[next_] != separator_);
         ++next_) {
      if (text_[next_] == '(' || text_[next_] == ')') inside = bracketed_ && text_[next_] == '(';
      value += text_[next_];
    }
    return {std::string(trim(value)), text_.substr(first, next_ - first)};
  }

  std::string_view text_;
  char separator_;
  bool bracketed_;
  std::size_t next_ = 0;
};

/// The separator that splits the most rows. A comma loses ties, since it may be a decimal comma.
char detect_separator(std::string_view text, bool bracketed) {
  constexpr std::size_t sampled_rows = 200;
  char best = ',';
  std::ptrdiff_t most = 0;
  for (const char separator : {'\t', ';', '|', ','}) {
    const std::vector<Row> rows = Splitter(text, separator, bracketed).rows(sampled_rows);
    const auto split = std::count_if(rows.begin(), rows.end(), [](const Row& row) {
      return std::count_if(row.begin(), row.end(),
                           [](const Cell& cell) { return !cell.text.empty(); }) > 1;
    });
    if (split > most) {
      most = split;
      best = separator;
    }
  }
  return best;
}

}  // namespace

Table read_table(const Source& source, bool bracketed) {
  std::string_view text = source.text();
  Table table;
  if (source.folded().starts_with("sep=") && text.size() > 5 && text[5] == '\n') {
    table.separator = text[4];
    text.remove_prefix(6);
  } else {
    table.separator = detect_separator(text, bracketed);
  }
  Splitter splitter(text, table.separator, bracketed);
  table.rows = splitter.rows(text.size());
  if (!splitter.open_quote.empty())
    source.fail(splitter.open_quote, "expected a closing quote for this one");
  return table;
}

}  // namespace loosen::parser
