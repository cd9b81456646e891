#include "parser/encoding.h"

#include <algorithm>
#include <cstring>
#include <iterator>
#include <locale>

#include <boost/endian/conversion.hpp>
#include <boost/locale/encoding_utf.hpp>

namespace loosen::parser {
namespace {

namespace utf = boost::locale::utf;
using boost::locale::conv::utf_to_utf;
using Utf8 = utf::utf_traits<char>;

constexpr char16_t byte_order_mark = u'\uFEFF';
constexpr char escape = 0x1B;
constexpr char dos_end_of_file = 0x1A;

std::string from_utf16(std::string_view bytes) {
  std::u16string units(bytes.size() / sizeof(char16_t), 0);
  std::memcpy(units.data(), bytes.data(), units.size() * sizeof(char16_t));
  if (units.front() != byte_order_mark)
    std::ranges::transform(units, units.begin(), boost::endian::endian_reverse<std::uint16_t>);
  return utf_to_utf<char>(units);
}

bool is_ascii(char byte) {
  return static_cast<unsigned char>(byte) < 0x80;
}

bool is_plain(char byte) {
  return is_ascii(byte) && byte != '\r' && byte != escape && byte != dos_end_of_file;
}

/// Unlike `std::ranges::all_of`, this loop has no exit and so compiles to vector instructions.
bool all_bytes(std::string_view text, bool (*test)(char)) {
  unsigned char any_fails = 0;
  for (const char byte : text) any_fails |= static_cast<unsigned char>(!test(byte));
  return any_fails == 0;
}

bool is_space(utf::code_point code) {
  return code == 0xA0 || (code >= 0x2000 && code <= 0x200A) || code == 0x202F || code == 0x205F ||
         code == 0x3000;
}

std::string plain_text(const std::string& bytes) {
  // In JSON, which has no comments, Unicode's line separator belongs to a string.
  const bool is_json = bytes.find('{') < bytes.find_first_of(";#(");
  std::string text;
  text.reserve(bytes.size());
  for (auto next = bytes.cbegin(); next != bytes.cend();) {
    const auto start = next;
    const utf::code_point code = Utf8::decode(next, bytes.cend());
    if (code == utf::illegal || code == utf::incomplete) {
      text += replacement_character;
      next = start + 1;
    } else if (code == escape && next != bytes.cend() && *next == '[') {
      next = std::find_if(next + 1, bytes.cend(),
                          [](char c) { return c != ';' && (c < '0' || c > '9'); });
      if (next != bytes.cend() && *next >= '@') ++next;
    } else if (code == '\r' || (code == 0x2028 && !is_json)) {
      if (next == bytes.cend() || *next != '\n') text += '\n';
    } else if (is_space(code)) {
      text += ' ';
    } else if (code != byte_order_mark && code != 0x200B && code != dos_end_of_file) {
      Utf8::encode(code, std::back_inserter(text));
    }
  }
  return text;
}

}  // namespace

std::string decode(std::string bytes) {
  if (bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF")) bytes = from_utf16(bytes);
  if (all_bytes(bytes, is_plain)) return bytes;
  return plain_text(bytes);
}

std::string fold_case(std::string text) {
  for (char& byte : text)
    byte = static_cast<char>(byte >= 'A' && byte <= 'Z' ? byte + ('a' - 'A') : byte);
  if (all_bytes(text, is_ascii)) return text;
  static const std::locale unicode("C.UTF-8");
  for (auto next = text.begin();
       (next = std::find_if_not(next, text.end(), is_ascii)) != text.end();) {
    const auto start = next;
    const auto letter = static_cast<wchar_t>(Utf8::decode(next, text.end()));
    const wchar_t lower = std::tolower(letter, unicode);
    if (lower != letter && Utf8::width(lower) == next - start) Utf8::encode(lower, start);
  }
  return text;
}

}  // namespace loosen::parser
