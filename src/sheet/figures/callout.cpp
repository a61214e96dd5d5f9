#include "sheet/figures/callout.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/text.hpp"

namespace wm::io::detail::figures {
namespace {

// With more words than this that mean nothing to a figure, a text is prose.
constexpr std::size_t most_strange_words = 3;
constexpr double most_features = 999;
// No metric thread has a pitch above this share of its diameter, so a larger number is a depth.
constexpr double coarsest_pitch = 0.26;
// Threads to the inch, in ASME B1.1.
constexpr double fewest_threads = 4;
constexpr double most_threads = 80;
// A numbered screw of ASME B1.1 is this many inches across, and so many more for each number.
constexpr double screw_zero = 0.06;
constexpr double screw_step = 0.013;
constexpr double finest_fraction = 64;

constexpr std::string_view count_words = "holes hole places plcs plc pl off";
constexpr std::string_view unified_series = "unc unf unef un uns tpi bsw bsf";
constexpr std::string_view pipe_series = "npt nptf bsp bspp bspt";
constexpr std::string_view idle_words =
    "typ typical ref min max all alles nom tap tapped drill ream thread eq sp eqs near far side "
    "both sides lh rh";

class CalloutParser {
public:
  explicit CalloutParser(std::string_view text) : tokens_(tokens_of(text)) {}

  std::optional<Callout> parse() {
    while (at_ < tokens_.size()) {
      if (read_count() || read_metric_thread() || read_inch_thread() || read_pipe_thread() ||
          read_sign() || read_size())
        continue;
      if (is(Sign::word)) {
        if (!read_word()) return std::nullopt;
      } else {
        if (is(Sign::colon)) return std::nullopt;
        ++at_;
      }
    }
    for (std::optional<Recess>* recess : {&callout_.counterbore, &callout_.countersink}) {
      if (*recess && !((*recess)->diameter.value > 0)) recess->reset();
    }
    if (!has_subject()) return std::nullopt;
    if (callout_.is_hole_note() && callout_.quantity == Quantity::length)
      callout_.quantity = Quantity::diameter;
    if (callout_.quantity == Quantity::length && (strange_ > 0 || callout_.count > 0))
      callout_.doubtful = true;
    return callout_;
  }

private:
  // What a depth or a size belongs to.
  enum class Part { hole, thread, counterbore, countersink };

  [[nodiscard]] const Token& ahead(std::size_t by) const {
    return at_ + by < tokens_.size() ? tokens_[at_ + by] : end_;
  }
  [[nodiscard]] bool is(Sign sign, std::size_t by = 0) const { return ahead(by).sign == sign; }
  [[nodiscard]] bool is_word(std::string_view terms, std::size_t by = 0) const {
    return is(Sign::word, by) && is_among(ahead(by).text, terms);
  }
  [[nodiscard]] bool is_whole(std::size_t by = 0) const {
    return is(Sign::number, by) && ahead(by).number.step == 1;
  }
  [[nodiscard]] double value(std::size_t by = 0) const { return ahead(by).number.value; }
  [[nodiscard]] bool has_subject() const {
    return callout_.size || callout_.thread || callout_.counterbore || callout_.countersink;
  }

  [[nodiscard]] bool is_fraction(std::size_t by) const {
    if (!is_whole(by) || !is(Sign::slash, by + 1) || !is_whole(by + 2)) return false;
    const double below = value(by + 2);
    return below <= finest_fraction && std::fmod(value(by), 2) == 1 && value(by) < below &&
           std::fmod(finest_fraction, below) == 0;
  }

  // `12.5`, `3/4`, `1 1/2` or `1-1/2`.
  Number take_number() {
    Number number = ahead(0).number;
    if (is_fraction(0)) {
      number.value = 0;
    } else if (is_whole() && (is_fraction(1) || (is(Sign::minus, 1) && is_fraction(2)))) {
      at_ += is_fraction(1) ? 1 : 2;
    } else {
      ++at_;
      return number;
    }
    number = {number.value + value() / value(2), 1 / finest_fraction};
    at_ += 3;
    return number;
  }

  // `4X`, `4 holes`, `4-⌀5`; but `3x45°` is a chamfer.
  bool read_count() {
    if (!is_whole() || value() < 1 || value() > most_features) return false;
    const bool times = is(Sign::times, 1) && !is(Sign::degree, 3) &&
                       (has_subject() ? !is(Sign::number, 2) : !marked_);
    const bool dash =
        at_ == 0 && is(Sign::minus, 1) && (is(Sign::diameter, 2) || is_word("m r", 2));
    if (!times && !dash && !is_word(count_words, 1)) return false;
    if (callout_.count == 0) callout_.count = static_cast<std::size_t>(value());
    at_ += 2;
    return true;
  }

  // `- 6H`, `-2B`, `6g`.
  void skip_class() {
    const std::size_t dash = is(Sign::minus) ? 1 : 0;
    if (is_whole(dash) && is_word("a b e f g h", dash + 1)) at_ += dash + 2;
  }

  void set_thread(std::string designation, double major) {
    if (!callout_.thread) callout_.thread = {std::move(designation), major};
    part_ = Part::thread;
    skip_class();
  }

  bool read_metric_thread() {
    if (!is_word("m") || !is(Sign::number, 1) || !(value(1) > 0)) return false;
    const double major = value(1);
    std::string designation = "M" + rounded(major);
    at_ += 2;
    if (is(Sign::times) && is(Sign::number, 1) && value(1) <= coarsest_pitch * major) {
      designation += "x" + rounded(value(1));
      at_ += 2;
    }
    set_thread(std::move(designation), major);
    return true;
  }

  // `1/4-20`, `#10-32 UNF`, `.250-20 UNC`, `1 - 32 TPI`.
  bool read_inch_thread() {
    const bool hash = is(Sign::hash);
    const std::size_t first = hash ? 1 : 0;
    const bool fraction = is_fraction(first);
    const std::size_t dash = first + (fraction ? 3 : 1);
    if (!is(Sign::number, first) || !is(Sign::minus, dash) || !is_whole(dash + 1)) return false;
    const double threads = value(dash + 1);
    const bool series = is_word(unified_series, dash + 2);
    if (threads < fewest_threads || threads > most_threads || is_word(pipe_series, dash + 2) ||
        !(series || hash || fraction))
      return false;
    double inches = fraction ? value(first) / value(first + 2) : value(first);
    // No thread of whole inches is as fine as those of the numbered screws.
    const bool numbered =
        hash || (!fraction && is_whole(first) && threads > (inches == 1 ? 48 : 20));
    if (numbered) inches = screw_zero + screw_step * inches;
    std::string designation = numbered ? "#" : "";
    for (std::size_t i = first; i < dash + 2; ++i) designation += ahead(i).text;
    if (series) designation += " " + capitals(ahead(dash + 2).text);
    at_ += dash + (series ? 3 : 2);
    set_thread(std::move(designation), inches * millimetres_in(Unit::inch));
    return true;
  }

  // `G1/4`, `1/8 NPT`, `1/4-18 NPT`. Their sizes are names, not lengths.
  bool read_pipe_thread() {
    const bool prefix = is_word("g rc rp") && is_fraction(1);
    const std::size_t series = is(Sign::minus, 3) ? 5 : 3;
    if (!prefix && !(is_fraction(0) && is_word(pipe_series, series))) return false;
    std::string designation;
    for (const std::size_t end = at_ + (prefix ? 4 : series + 1); at_ < end; ++at_) {
      if (!prefix && is(Sign::word)) designation += ' ';
      designation += capitals(ahead(0).text);
    }
    set_thread(std::move(designation), 0);
    return true;
  }

  static std::string capitals(std::string text) {
    for (char& letter : text) {
      if (letter >= 'a' && letter <= 'z') letter = static_cast<char>(letter - 'a' + 'A');
    }
    return text;
  }

  void set_depth(double depth) {
    if (part_ == Part::countersink || !(depth > 0)) return;
    std::optional<double>& place = part_ == Part::thread        ? callout_.thread->depth
                                   : part_ == Part::counterbore ? callout_.counterbore->depth
                                                                : callout_.depth;
    if (!place) place = depth;
  }

  void open_recess(bool bore) {
    part_ = bore ? Part::counterbore : Part::countersink;
    std::optional<Recess>& recess = bore ? callout_.counterbore : callout_.countersink;
    if (!recess) recess.emplace();
  }

  bool read_sign() {
    if (is(Sign::diameter) || (is_word("r sr") && is(Sign::number, 1))) {
      if (!has_subject())
        callout_.quantity = is(Sign::word) ? Quantity::radius : Quantity::diameter;
      marked_ = true;
    } else if (is(Sign::counterbore) || is(Sign::countersink)) {
      open_recess(is(Sign::counterbore));
    } else if (is(Sign::through)) {
      callout_.through = true;
    } else if (is(Sign::equals) && is(Sign::number, 1) && callout_.count > 0) {
      part_ = Part::hole;
      callout_ = {};  // `5x10=50` spans the whole row.
    } else if ((is(Sign::depth) || is(Sign::times)) && is(Sign::number, 1) &&
               !is(Sign::degree, 2)) {
      const bool hole = callout_.quantity == Quantity::diameter || callout_.is_hole_note();
      const bool depth = is(Sign::depth) || hole;
      ++at_;
      const Number number = take_number();
      if (depth) set_depth(number.value);
      callout_.doubtful = callout_.doubtful || !depth;
      return true;
    } else if ((is(Sign::plus) || is(Sign::minus)) && is(Sign::number, 1)) {
      ++at_;  // A tolerance.
    } else {
      return false;
    }
    ++at_;
    return true;
  }

  bool read_size() {
    if (!is(Sign::number)) return false;
    const Number number = take_number();
    // `8 DIA` has its sign after it.
    const bool suffix = !marked_ && is(Sign::diameter) && ahead(0).text.starts_with("dia");
    if (suffix) read_sign();
    const bool marked = std::exchange(marked_, false);
    if (is(Sign::degree)) {
      read_angle(number.value);
    } else if (!marked && has_subject() && !awaits_diameter() && is(Sign::depth)) {
      set_depth(number.value);  // `10 DEEP`.
      ++at_;
    } else {
      // `⌀9 CBORE` and ISO's `⌀9x5U` name the recess after its size.
      const bool bore = is(Sign::counterbore) || (is(Sign::times) && is_word("u", 2));
      const bool sink = is(Sign::countersink) || (is(Sign::times) && is(Sign::degree, 2) && marked);
      if (!awaits_diameter() && callout_.size && marked && (bore || sink)) open_recess(bore);
      place(number, marked);
    }
    return true;
  }

  [[nodiscard]] bool awaits_diameter() const {
    return (part_ == Part::counterbore && callout_.counterbore->diameter.value == 0) ||
           (part_ == Part::countersink && callout_.countersink->diameter.value == 0);
  }

  void place(const Number& number, bool marked) {
    if (awaits_diameter()) {
      (part_ == Part::counterbore ? callout_.counterbore : callout_.countersink)->diameter = number;
    } else if (!callout_.size && (marked || !has_subject())) {
      callout_.size = number;
      part_ = Part::hole;
    } else if (number.value > 0 && !(callout_.size && number.value < callout_.size->value / 4)) {
      callout_.doubtful = true;  // It is too large for a tolerance.
    }
  }

  void read_angle(double degrees) {
    ++at_;
    if (part_ == Part::countersink && degrees > 0 && degrees < 180)
      callout_.countersink->angle = degrees;
  }

  // Returns whether the text may still be a figure.
  bool read_word() {
    const Unit unit = is_word("in") ? Unit::inch : unit_named_by(ahead(0));
    if (unit != Unit::unknown && has_subject()) {
      if (callout_.unit == Unit::unknown && !callout_.is_hole_note()) callout_.unit = unit;
    } else if (has_subject() && ahead(0).text.size() <= 2 && is_whole(1) && !ahead(1).spaced) {
      ++at_;  // A fit: `H7`.
    } else if (!is_word(idle_words) && !is_word(count_words) && !is_word("u v □")) {
      if (!has_subject() || ++strange_ > most_strange_words) return false;
    }
    ++at_;
    return true;
  }

  std::vector<Token> tokens_;
  Token end_;
  std::size_t at_ = 0;
  Callout callout_;
  Part part_ = Part::hole;
  bool marked_ = false;  // Whether a sign for a diameter or a radius waits for its number.
  std::size_t strange_ = 0;
};

}  // namespace

std::optional<Callout> parse_callout(std::string_view text) {
  return CalloutParser(text).parse();
}

}  // namespace wm::io::detail::figures
