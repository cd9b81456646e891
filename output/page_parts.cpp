#include "output/page_parts.h"

#include <fmt/format.h>

#include "assets.h"
#include "output/escape.h"
#include "output/phrases.h"

namespace loosen::output::page_parts {
namespace {

std::string definition_list(const std::vector<Statement>& statements, const char* kind) {
  if (statements.empty()) return "";
  std::string text = fmt::format("<dl class=\"{}\">\n", kind);
  for (const auto& [name, value] : statements)
    text += fmt::format("<dt>{}</dt><dd>{}</dd>\n", xml_text(name), xml_text(value));
  return text + "</dl>\n";
}

}  // namespace

std::string page_of_runs(Page page) {
  page.style = assets::runs_css;
  return to_html(page);
}

std::string heading(const std::string& text, int level) {
  return fmt::format("<h{0}>{1}</h{0}>\n", level, xml_text(text));
}

std::string paragraph(const std::string& text, const char* kind) {
  return text.empty() ? "" : fmt::format("<p class=\"{}\">{}</p>\n", kind, xml_text(text));
}

std::string quoted_message(const std::string& text) {
  std::string html = "<div class=\"warning message\">\n";
  for (const std::string& message_line : lines_in(text)) html += paragraph(message_line);
  return html + "</div>\n";
}

std::string section(const Table& table, int level) {
  return "<section>\n" + heading(table.title, level) + paragraph(table.note, "hint") +
         to_folding_html(table) + "</section>\n";
}

std::string appendix(const Table& table) {
  return "<details>\n<summary>" + xml_text(table.title) + "</summary>\n" +
         paragraph(table.note, "hint") + to_folding_html(table) + "</details>\n";
}

std::string figure(const std::string& svg, const std::string& caption) {
  return fmt::format("<figure>\n{}<figcaption class=\"hint\">{}</figcaption>\n</figure>\n", svg,
                     xml_text(caption));
}

std::string side_by_side(const std::string& html) {
  return "<div class=\"plots\">\n" + html + "</div>\n";
}

std::string statement_list(const std::vector<Statement>& statements) {
  return definition_list(statements, "facts");
}

std::string term_list(const std::vector<Statement>& terms) {
  return definition_list(terms, "facts hint terms");
}

}  // namespace loosen::output::page_parts
