#include "output/short_names.h"

#include <tuple>

#include "core/ids.h"
#include "core/lists.h"
#include "output/phrases.h"
#include "output/wording.h"

namespace loosen::output {
namespace {

using Characters = std::vector<std::string>;

/// By name: the places at which it first differs from some other. In sorted order, two names share
/// the least that any neighbours between them do, so one pass in each direction finds them all.
std::vector<std::vector<std::size_t>> telling_places(const std::vector<Characters>& names) {
  std::vector<std::size_t> order = first_ids<std::size_t>(names.size());
  std::ranges::sort(order,
                    [&](std::size_t one, std::size_t other) { return names[one] < names[other]; });
  std::vector<std::vector<std::size_t>> places(names.size());
  for (int pass = 0; pass < 2; ++pass) {
    std::vector<std::size_t> shared;
    for (std::size_t i = 1; i < order.size(); ++i) {
      const Characters& name = names[order[i]];
      const Characters& previous = names[order[i - 1]];
      if (name != previous) {
        const std::size_t length = std::ranges::mismatch(name, previous).in1 - name.begin();
        while (!shared.empty() && shared.back() >= length) shared.pop_back();
        shared.push_back(length);
      }
      places[order[i]].insert(places[order[i]].end(), shared.begin(), shared.end());
    }
    std::ranges::reverse(order);
  }
  return places;
}

bool parts_words(const std::string& character) {
  return character.size() == 1 &&
         std::string_view("-_/:. ").find(character[0]) != std::string_view::npos;
}

std::size_t distance_between(std::size_t one, std::size_t other) {
  return std::max(one, other) - std::min(one, other);
}

class Shortener {
 public:
  Shortener(const Characters& name, std::string_view dots)
      : name_(name), dots_(dots), is_kept_(name.size()) {
    for (std::size_t place = 0; place < name.size(); ++place)
      words_.push_back(place == 0 ? 0 : words_.back() + (parts_words(name[place - 1]) ? 1 : 0));
  }

  std::string shortened(std::vector<std::size_t> telling, std::size_t most) {
    if (telling.empty()) telling = {0, name_.size()};
    // How far each character is from a telling place: in words, and then in characters.
    std::vector<std::pair<std::size_t, std::size_t>> distances(name_.size(), {SIZE_MAX, 0});
    for (const std::size_t given : telling) {
      const std::size_t near = std::min(given, name_.size() - 1);
      for (std::size_t place = 0; place < name_.size(); ++place)
        distances[place] = std::min(
            distances[place],
            {distance_between(words_[place], words_[near]), distance_between(place, near)});
    }
    std::vector<std::size_t> order = first_ids<std::size_t>(name_.size());
    std::ranges::reverse(order);
    stable_sort_by(order, [&](std::size_t place) { return distances[place]; });
    for (const std::size_t place : order) {
      if (is_kept_[place]) continue;
      const bool is_telling = distances[place].first == 0;
      const std::vector<bool> before = is_kept_;
      for (std::size_t other = 0; other < name_.size(); ++other) {
        if (is_telling ? other == place : words_[other] == words_[place]) is_kept_[other] = true;
      }
      if (character_count(text()) <= most) continue;
      is_kept_ = before;
      if (!is_telling) break;
    }
    return text();
  }

 private:
  [[nodiscard]] std::string text() const {
    std::string text;
    for (std::size_t place = 0; place < name_.size(); ++place) {
      const bool is_before_gap = place + 1 < name_.size() && !is_kept_[place + 1];
      const bool is_after_kept = place > 0 && is_kept_[place - 1];
      if (!is_kept_[place]) {
        if (place == 0 || is_after_kept) text += dots_;
      } else if (!parts_words(name_[place]) || !is_before_gap || !is_after_kept) {
        text += name_[place];
      }
    }
    return text;
  }

  const Characters& name_;
  std::string_view dots_;
  /// Both by place.
  std::vector<bool> is_kept_;
  std::vector<std::size_t> words_;
};

}  // namespace

std::vector<std::string> short_names(const std::vector<std::string>& names,
                                     std::size_t most_characters, std::string_view dots) {
  // Shortening is quadratic in a name, and one this long is no name.
  constexpr std::size_t longest_name = 200;
  const auto is_long = [&](const std::string& name) {
    return character_count(name) > most_characters;
  };
  if (std::ranges::none_of(names, is_long)) return names;
  std::vector<Characters> spelled;
  for (const std::string& name : names)
    spelled.push_back(characters_in(without_middle(name, longest_name)));
  const std::vector<std::vector<std::size_t>> places = telling_places(spelled);
  std::vector<std::string> shorter = names;
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (is_long(names[i]))
      shorter[i] = Shortener(spelled[i], dots).shortened(places[i], most_characters);
  }
  return shorter;
}

}  // namespace loosen::output
