#include "parser/source.h"

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <functional>
#include <memory>

#include <fmt/format.h>
#include <sys/stat.h>

#include "parser/encoding.h"
#include "parser/meant_file.h"

namespace loosen::parser {
namespace {

std::size_t count_characters(std::string_view text) {
  return text.size() - std::count_if(text.begin(), text.end(), continues_character);
}

}  // namespace

Source::Source(std::string name, std::string bytes)
    : name_(std::move(name)), text_(decode(std::move(bytes))), folded_(fold_case(text_)) {
  if (text_.find('\0') != std::string::npos) {
    throw InputError(name_ +
                     ": expected a text file, but this one holds binary data; is it compressed, a "
                     "workbook, or not saved as UTF-8?");
  }
}

Source Source::read(const std::string& path) {
  const bool piped = path == "-";
  const std::string name = piped ? "standard input" : path;
  const auto close = [](std::FILE* file) { static_cast<void>(std::fclose(file)); };
  const std::unique_ptr<std::FILE, decltype(close)> owned(piped ? nullptr
                                                                : std::fopen(path.c_str(), "rb"));
  std::FILE* file = piped ? stdin : owned.get();
  if (file == nullptr) {
    const int cause = errno;
    const std::string hint = cause == ENOENT ? suggest_file(path) : "";
    throw InputError(fmt::format("{}: cannot read: {}{}", name, std::strerror(cause), hint));
  }

  // A file of known size is read in one call, straight to its place.
  struct stat status {};
  const bool has_size = !piped && fstat(fileno(file), &status) == 0 && S_ISREG(status.st_mode);
  if (has_size) static_cast<void>(std::setvbuf(file, nullptr, _IONBF, 0));
  std::string bytes;
  for (std::size_t chunk = has_size ? status.st_size + 1 : std::size_t{1} << 16U;
       std::feof(file) == 0;) {
    const std::size_t held = bytes.size();
    if (held > max_file_bytes || chunk > max_file_bytes + 1) {
      throw Unsupported(
          fmt::format("{}: the file is past the limit of {} MiB", name, max_file_bytes >> 20U));
    }
    bytes.resize(held + chunk);
    bytes.resize(held + std::fread(bytes.data() + held, 1, chunk, file));
    if (std::ferror(file) != 0)
      throw InputError(fmt::format("{}: cannot read: {}", name, std::strerror(errno)));
    chunk = std::size_t{1} << 16U;
  }
  return {name, std::move(bytes)};
}

std::size_t Source::offset_of(std::string_view part) const {
  for (const std::string* whole : {&text_, &folded_}) {
    const std::less_equal<> at_most;
    if (at_most(whole->data(), part.data()) &&
        at_most(part.data(), whole->data() + whole->size())) {
      return part.data() - whole->data();
    }
  }
  return 0;
}

std::size_t Source::line_of(std::string_view part) const {
  const std::string_view before = text().substr(0, offset_of(part));
  return 1 + std::count(before.begin(), before.end(), '\n');
}

std::string Source::quote(std::string_view part, std::string_view message) const {
  constexpr std::size_t context = 70;
  const std::size_t offset = offset_of(part);
  const std::size_t line_start = offset == 0 ? 0 : text_.rfind('\n', offset - 1) + 1;
  std::size_t first = std::max(line_start + context, offset) - context;
  std::size_t last = std::min({text_.find('\n', offset), text_.size(), offset + context});
  while (first < offset && continues_character(text_[first])) ++first;
  while (last < text_.size() && continues_character(text_[last])) ++last;
  std::string shown = text_.substr(first, last - first);
  std::replace_if(
      shown.begin(), shown.end(), [](unsigned char c) { return c < ' '; }, ' ');
  const std::string line = std::to_string(line_of(part));
  const std::size_t width =
      count_characters(text().substr(offset, std::min(part.size(), last - offset)));
  return fmt::format("{}:{}:{}: {}\n {} | {}\n {} | {}{}", name_, line,
                     1 + count_characters(text().substr(line_start, offset - line_start)), message,
                     line, shown, std::string(line.size(), ' '),
                     std::string(count_characters(text().substr(first, offset - first)), ' '),
                     std::string(std::max<std::size_t>(width, 1), '^'));
}

void Source::fail(std::string_view part, std::string_view message) const {
  throw InputError(quote(part, message));
}

void Source::require_decoded(std::string_view part) const {
  const std::size_t place = part.find(replacement_character);
  if (place != std::string_view::npos)
    fail(part.substr(place, 1), "this character is not UTF-8; save the file as UTF-8");
}

void Source::refuse(std::string_view part, std::string_view feature) const {
  throw Unsupported(quote(part, fmt::format("not supported: {}", feature)));
}

}  // namespace loosen::parser
