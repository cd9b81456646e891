#include "output/page.h"

#include <cmath>

#include "assets.h"
#include "core/version.h"
#include "output/escape.h"

namespace loosen::output {

std::string to_html(const Page& page) {
  const std::string title = xml_text(page.title);
  std::string text =
      "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
      "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n";
  text += "<title>" + title + "</title>\n";
  text += std::string("<style>\n") + assets::page_css + page.style + "</style>\n</head>\n";
  text += "<body>\n<header>\n<h1>" + title + "</h1>\n";
  if (!page.subtitle.empty()) text += "<p>" + xml_text(page.subtitle) + "</p>\n";
  text += "</header>\n";
  text += page.body;
  text += "<footer>Written by loosen " + std::string(version()) + ".</footer>\n";
  if (!page.script.empty()) text += "<script>\n" + page.script + "</script>\n";
  return text += "</body>\n</html>\n";
}

double tick_step(double range, double ticks) {
  const double power = std::pow(10, std::floor(std::log10(range / ticks)));
  const double ratio = range / ticks / power;
  return power * (ratio > 5 ? 10 : ratio > 2 ? 5 : ratio > 1 ? 2 : 1);
}

}  // namespace loosen::output
