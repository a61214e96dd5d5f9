#include "sheet/captions.hpp"

#include "base/text.hpp"
#include "base/vocabulary.hpp"

namespace wm::io::detail {

namespace {

// Bytes. Longer text is a note.
constexpr std::size_t longest_caption = 30;

}  // namespace

bool is_view_letter(std::string_view text) {
  const auto is_capital = [](char c) { return c >= 'A' && c <= 'Z'; };
  return !text.empty() && text.size() <= 2 && is_capital(text[0]) &&
         (text.size() == 1 || text[1] == text[0] || (text[1] >= '0' && text[1] <= '9'));
}

std::string letter_of_caption(std::string_view text) {
  for (const std::string_view dash : {"-", "–", "—"}) {
    const std::size_t at = text.find(dash);
    if (at == std::string_view::npos) continue;
    std::string_view before = trim(text.substr(0, at));
    before.remove_prefix(before.find_last_of(' ') + 1);
    const std::string_view after = trim(text.substr(at + dash.size()));
    if (is_view_letter(before) && after.substr(0, after.find_first_of(" (\n")) == before)
      return std::string(before);
  }
  return "";
}

bool is_caption_of_detail(std::string_view text) {
  // A sheet-metal part before it is bent is no view of it.
  if (text.size() <= longest_caption &&
      (matches("flat pattern*", trim(text)) ||
       mentions(text, "abwicklung développé desarrollo *展开图 *展開図")))
    return true;
  const auto take_word = [&] {
    text = trim(text);
    const std::string_view word = text.substr(0, text.find_first_of(" (\n"));
    text = trim(text.substr(word.size()));
    return word;
  };
  const std::string_view first = take_word();
  if (is_view_letter(first)) return text.starts_with('(') && matches("(*:*)", text);
  return mentions(first,
                  "detail* détail detalle detalhe dettaglio einzelheit szczeg* view ansicht "
                  "vue vista pohled *局部 *詳細") &&
         is_view_letter(take_word());
}

}  // namespace wm::io::detail
