#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

/// What the plots of runs are made of. Lengths are in pixels.
namespace loosen::output::plotting {

/// It fits a phone, and two fit side by side on A4, so no text has to shrink.
inline constexpr double picture_width = 340;
/// Of an average character, and of a line of text.
inline constexpr double character_width = 6.8;
inline constexpr double line_height = 15;

/// Such as "1.5M", and "none" for infinity. Six digits are as many as an axis has room for.
[[nodiscard]] std::string tick_text(double value, int digits = 6);
/// The whole element, which stands alone as a light picture, and in a page takes that page's
/// colours. `description` is for those who cannot see it.
[[nodiscard]] std::string picture(double height, const std::string& description,
                                  const std::string& content);
/// `anchor` is "start", "middle" or "end", and `y` the middle of the line.
[[nodiscard]] std::string text_at(double x, double y, const char* anchor, const std::string& text);
/// Around such texts, for those that only mark a scale.
[[nodiscard]] std::string faint(const std::string& texts);
[[nodiscard]] double width_of(const std::string& text);
/// Shortened to fit this width.
[[nodiscard]] std::string fitted(const std::string& text, double width);
/// The same for names that have to be told apart.
[[nodiscard]] std::vector<std::string> fitted(const std::vector<std::string>& names, double width);
[[nodiscard]] const char* series_colour(std::size_t series);

/// Maps values to places between two ends.
class Axis {
 public:
  enum class Scale : std::uint8_t { from_zero, fitted, logarithmic };
  struct Tick {
    double place = 0;
    std::string text;
  };

  /// A fitted axis becomes logarithmic if its values are far apart. A logarithmic axis gets a place
  /// of its own for 0, and one for infinity, if they occur.
  Axis(Scale scale, const std::vector<double>& values, double from, double to);

  [[nodiscard]] bool is_logarithmic() const { return scale_ == Scale::logarithmic; }
  [[nodiscard]] double place(double value) const;
  [[nodiscard]] const std::vector<Tick>& ticks() const { return ticks_; }

 private:
  std::vector<double> span_linear(const std::vector<double>& values);
  std::vector<double> span_logarithmic(const std::vector<double>& values);

  Scale scale_;
  double from_;
  double to_;
  /// Logarithms, if the scale is of those.
  double least_ = 0;
  double most_ = 1;
  std::vector<Tick> ticks_;
};

struct Box {
  double left = 0;
  double top = 0;
  double right = 0;
  double bottom = 0;
};

}  // namespace loosen::output::plotting
