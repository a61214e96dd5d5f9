#pragma once

#include "wm/detail/search/sweep_program.hpp"

#include <algorithm>
#include <bit>
#include <cstring>
#include <functional>
#include <queue>
#include <utility>

#include "wm/detail/base/inline.hpp"
#include "wm/detail/search/simd.hpp"

namespace wm::search::detail {

inline std::uint64_t mask_of_bit(Index bit) {
  return std::uint64_t{1} << (bit % 64);
}

WM_INLINE void Folding::add(std::span<const State> images, const State& inverted) {
  ++symmetries_;
  for (std::size_t byte = 0; byte < images.size() / 8; ++byte) {
    std::array<State, 256>& table = tables_.emplace_back();
    if (byte == 0) table[0] = inverted;
    for (unsigned value = 1; value < table.size(); ++value) {
      const State& rest = table[value & (value - 1)];
      const State& lowest = images[8 * byte + std::countr_zero(value)];
      table[value] = {rest[0] ^ lowest[0], rest[1] ^ lowest[1]};
    }
  }
}

WM_INLINE void Folding::apply(Batch& batch, std::size_t words) const {
  if (symmetries_ == 0) return;
  for (std::size_t i = 0; i < batch.size; ++i) {
    const State state{batch.column(0)[i], words > 1 ? batch.column(1)[i] : 0};
    State least = state;
    for (auto table = tables_.begin(); table != tables_.end();) {
      State image{};
      for (std::size_t w = 0; w < words; ++w) {
#pragma GCC unroll 8
        for (unsigned byte = 0; byte < 8; ++byte) {
          const State& share = (*table++)[(state[w] >> (8 * byte)) & 255U];
          image = {image[0] ^ share[0], image[1] ^ share[1]};
        }
      }
      const bool less = image[0] != least[0] ? image[0] < least[0] : image[1] < least[1];
      least = {less ? image[0] : least[0], less ? image[1] : least[1]};
    }
    for (std::size_t w = 0; w < words; ++w) batch.column(w)[i] = least[w];
  }
}

WM_INLINE SweepProgram::SweepProgram(const SweepRules& rules, std::span<const Variable> order,
                                     std::span<const Automorphism> group)
    : inputs_(rules.inputs()), group_(group), steps_(order.size()) {
  rules.find_lives(order, lives_);
  allot_bits();
  mark_flags(rules);
  for (std::size_t i = 0; i < order.size(); ++i) steps_[i].input = order[i];
  const auto failure_bit = static_cast<Index>(64 * words_);
  // The rules that fail come last, so that they have one target in a row.
  for (const bool fails : {false, true}) {
    for (Index rule = 0; rule < rules.targets().size(); ++rule) {
      const Variable target = rules.targets()[rule];
      if ((target == SweepRules::failure) != fails) continue;
      for (const bool value : {false, true}) {
        add_rule(steps_[rules.time_of(rule, lives_)], rules.conditions()[rule],
                 fails ? failure_bit : bits_[target], value);
      }
    }
  }
  if (words_ > Folding::most_words) return;
  // A symmetry that maps the inputs so far to one another does the same with all that is
  // remembered of them, since that depends on nothing but the rules and the set of those inputs.
  for (Index member = 0; member < group.size(); ++member) {
    for_each_fixed_prefix(group[member], order, lives_,
                          [&](Index position) { steps_[position].fixers.push_back(member); });
  }
}

// The lowest free bit is taken each time, so that the states are as short as they can be.
WM_INLINE void SweepProgram::allot_bits() {
  const auto by = [&](Index SweepRules::Life::*time) {
    return Lists<Variable>::gather(steps_.size(), [&](const auto& put) {
      for (Variable variable = 0; variable < lives_.size(); ++variable) {
        put(lives_[variable].*time, variable);
      }
    });
  };
  const Lists<Variable> born = by(&SweepRules::Life::first);
  const Lists<Variable> dying = by(&SweepRules::Life::last);
  const auto lasts = [&](Variable variable) {
    return lives_[variable].first < lives_[variable].last;
  };
  bits_.resize(lives_.size());
  std::priority_queue<Index, std::vector<Index>, std::greater<>> free;
  Index used = 0;
  for (std::size_t i = 0; i < steps_.size(); ++i) {
    for (const Variable variable : born[i]) {
      if (!lasts(variable)) continue;
      if (free.empty()) free.push(used++);
      bits_[variable] = free.top();
      free.pop();
    }
    for (const Variable variable : dying[i]) {
      if (lasts(variable)) free.push(bits_[variable]);
    }
  }
  words_ = std::max<std::size_t>(1, (used + 63) / 64);
  for (std::size_t i = 0; i < steps_.size(); ++i) {
    steps_[i].kept.assign(words_, ~std::uint64_t{0});
    auto spare = static_cast<Index>(64 * words_);
    for (const Variable variable : dying[i]) {
      if (lasts(variable)) {
        steps_[i].kept[bits_[variable] / 64] &= ~mask_of_bit(bits_[variable]);
      } else {
        bits_[variable] = ++spare;
      }
    }
    scratch_words_ = std::max(scratch_words_, spare / 64 + 1 - words_);
  }
}

WM_INLINE void SweepProgram::mark_flags(const SweepRules& rules) {
  for (Step& step : steps_) step.flags.resize(words_);
  for (Variable flag = 0; flag < lives_.size(); ++flag) {
    const SweepRules::Life& life = lives_[flag];
    if (rules.kind(flag) != SweepRules::Kind::flag || life.first == life.last) continue;
    for (const Index change : {life.first, life.last}) {
      steps_[change].flags[bits_[flag] / 64] ^= mask_of_bit(bits_[flag]);
    }
  }
  for (std::size_t i = 1; i < steps_.size(); ++i) {
    for (std::size_t w = 0; w < words_; ++w) steps_[i].flags[w] ^= steps_[i - 1].flags[w];
  }
}

WM_INLINE void SweepProgram::add_rule(Step& step, std::span<const Literal> condition, Index target,
                                      bool value) const {
  if (std::ranges::find(condition, literal_of(step.input, !value)) != condition.end()) return;
  std::vector<Share> shares;
  for (const Literal literal : condition) {
    if (variable_of(literal) == step.input) continue;
    const Index bit = bits_[variable_of(literal)];
    auto share = std::ranges::find(shares, bit / 64, &Share::word);
    if (share == shares.end()) share = shares.insert(share, {.word = bit / 64});
    share->mask |= mask_of_bit(bit);
    if (!is_negative(literal)) share->pattern |= mask_of_bit(bit);
  }
  if (shares.empty()) shares.emplace_back();
  step.tests[value ? 1 : 0].push_back({std::move(shares), target});
}

WM_INLINE Folding SweepProgram::folding(std::size_t position) const {
  Folding folding;
  const auto at = static_cast<Index>(position);
  for (const Index member : steps_[position].fixers) {
    std::vector<Folding::State> images(64 * words_);
    Folding::State inverted{};
    bool moves = false;
    bool is_closed = true;
    for (Variable variable = 0; variable < lives_.size() && is_closed; ++variable) {
      if (!lives_[variable].outlasts(at)) continue;
      const Literal image = group_[member][variable];
      is_closed = lives_[variable_of(image)].outlasts(at);
      if (!is_closed) break;
      const Index bit = bits_[variable_of(image)];
      images[bits_[variable]][bit / 64] = mask_of_bit(bit);
      if (is_negative(image)) inverted[bit / 64] |= mask_of_bit(bit);
      moves = moves || image != literal_of(variable);
    }
    if (is_closed && moves) folding.add(images, inverted);
  }
  return folding;
}

WM_INLINE std::vector<Index> SweepProgram::input_bits(std::size_t position) const {
  std::vector<Index> found;
  for (Variable input = 0; input < inputs_; ++input) {
    if (lives_[input].outlasts(static_cast<Index>(position))) found.push_back(input);
  }
  std::ranges::stable_sort(found, std::greater{}, [&](Index input) { return lives_[input].last; });
  for (Index& input : found) input = bits_[input];
  return found;
}

[[gnu::always_inline]] inline void SweepProgram::run_tests(std::span<const Test> tests,
                                                           std::uint64_t* work) {
  constexpr std::size_t width = sizeof(WordVector) / sizeof(std::uint64_t);
  constexpr std::size_t vectors = lanes / width;
  WordVector met[vectors] = {};  // NOLINT(*-c-arrays): a template would drop the attribute.
  WordVector words;
  for (auto test = tests.begin(); test != tests.end(); ++test) {
    const Share first = test->shares.front();
    const Share last = test->shares.back();
    if (test->shares.size() == 1) {
#pragma GCC unroll 8
      for (std::size_t i = 0; i < vectors; ++i) {
        std::memcpy(&words, work + first.word * lanes + i * width, sizeof words);
        met[i] |= reinterpret_cast<WordVector>((words & first.mask) == first.pattern);
      }
    } else if (test->shares.size() == 2) {
#pragma GCC unroll 8
      for (std::size_t i = 0; i < vectors; ++i) {
        std::memcpy(&words, work + first.word * lanes + i * width, sizeof words);
        const WordVector missed = (words & first.mask) ^ first.pattern;
        std::memcpy(&words, work + last.word * lanes + i * width, sizeof words);
        met[i] |=
            reinterpret_cast<WordVector>((missed | ((words & last.mask) ^ last.pattern)) == 0);
      }
    } else {
#pragma GCC unroll 8
      for (std::size_t i = 0; i < vectors; ++i) {
        WordVector missed{};
        for (const Share& share : test->shares) {
          std::memcpy(&words, work + share.word * lanes + i * width, sizeof words);
          missed |= (words & share.mask) ^ share.pattern;
        }
        met[i] |= reinterpret_cast<WordVector>(missed == 0);
      }
    }
    if (test + 1 != tests.end() && test[1].target == test->target) continue;
    std::uint64_t* const written = work + test->target / 64 * lanes;
    const std::uint64_t bit = mask_of_bit(test->target);
#pragma GCC unroll 8
    for (std::size_t i = 0; i < vectors; ++i) {
      std::memcpy(&words, written + i * width, sizeof words);
      words |= met[i] & bit;
      std::memcpy(written + i * width, &words, sizeof words);
      met[i] = WordVector{};
    }
  }
}

[[gnu::always_inline]] inline void SweepProgram::run_step(const Step& current, const Batch& from,
                                                          Batch& to, std::uint64_t* work) const {
  const Index input = bits_[current.input];
  std::uint64_t* const failed = work + words_ * lanes;
  std::size_t size = 0;
  for (std::size_t first = 0; first < from.size; first += lanes) {
    const std::size_t count = std::min(lanes, from.size - first);
    for (std::uint32_t value = 0; value < 2; ++value) {
      for (std::size_t w = 0; w < words_; ++w) {
        std::memcpy(work + w * lanes, from.column(w) + first, lanes * sizeof(std::uint64_t));
      }
      for (std::size_t w = 0; w < scratch_words_; ++w) std::fill_n(failed + w * lanes, lanes, 0);
      run_tests(current.tests[value], work);
      // Which states fail cannot be predicted, so the others are gathered without a branch.
      std::array<std::uint32_t, lanes> alive{};
      std::size_t survivors = 0;
      for (std::uint32_t i = 0; i < count; ++i) {
        alive[survivors] = i;
        survivors += ~failed[i] & 1U;
      }
      for (std::size_t w = 0; w < words_; ++w) {
        const std::uint64_t set = value == 1 && input / 64 == w ? mask_of_bit(input) : 0;
        const std::uint64_t kept = current.kept[w];
        const std::uint64_t* const source = work + w * lanes;
        std::uint64_t* const column = to.column(w) + size;
        for (std::size_t i = 0; i < survivors; ++i) column[i] = (source[alive[i]] | set) & kept;
      }
      for (std::size_t i = 0; i < survivors; ++i) {
        to.tags[size + i] = 2 * from.tags[first + alive[i]] + value;
      }
      size += survivors;
    }
  }
  to.size = size;
}

WM_INLINE void SweepProgram::step(std::size_t position, const Batch& from, Batch& to,
                                  std::vector<std::uint64_t>& scratch) const {
  constexpr std::size_t line = 8;  // The words in a line of the cache.
  scratch.resize((words_ + scratch_words_) * lanes + line);
  std::uint64_t* const work =
      scratch.data() + (line - reinterpret_cast<std::uintptr_t>(scratch.data()) / 8 % line);
  run_vectorised([&] { run_step(steps_[position], from, to, work); });
}

}  // namespace wm::search::detail
