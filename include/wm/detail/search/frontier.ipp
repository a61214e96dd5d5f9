#pragma once

#include "wm/detail/search/frontier.hpp"

#include <algorithm>
#include <bit>
#include <iterator>
#include <type_traits>
#include <utility>

#include "wm/detail/base/assert.hpp"
#include "wm/detail/base/inline.hpp"
#include "wm/detail/search/rough_log.hpp"
#include "wm/detail/search/threads.hpp"

namespace wm::search::detail {

// Its highest bits choose the bucket, and those from 20 up the place in the bucket's table.
template <class Size>
std::uint64_t hash_state(const std::uint64_t* state, Size words, std::size_t stride = 1) {
  std::uint64_t hash = 0;
  for (std::size_t w = 0; w < words; ++w) {
    hash = (hash ^ state[w * stride]) * 0x9e3779b97f4a7c15U;
    hash = (hash ^ (hash >> 32U)) * 0xbf58476d1ce4e5b9U;
  }
  return hash;
}

// So many rows still fit a batch when each input of a span has doubled them.
inline constexpr std::size_t rows_per_batch = Batch::capacity >> Transitions::most_inputs;

WM_INLINE Frontier::Frontier(const SweepProgram& program, unsigned threads,
                             std::vector<Transitions>* record)
    : program_(program), record_(record), workers_(threads) {
  Page start(program.words());
  start.push_back(1);
  layer_ = {.buckets = {{start}}, .rows = 1, .top = 1};
}

WM_INLINE std::size_t Frontier::bytes_aside() const {
  std::size_t sum = 0;
  for (const Layer& layer : aside_) sum += bytes_of(layer);
  return sum;
}

WM_INLINE Frontier::Worker& Frontier::worker(unsigned thread) {
  if (!workers_[thread]) {
    workers_[thread] = std::make_unique<Worker>();
    for (Batch& batch : workers_[thread]->batches) {
      batch.data.resize(Batch::capacity * program_.words());
    }
  }
  return *workers_[thread];
}

// A merge costs more than a step, so it is put off while a sample of the rows hardly grows, or
// for longer where the last one found next to nothing.
WM_INLINE unsigned Frontier::choose_span() {
  const auto left = static_cast<unsigned>(
      std::min<std::size_t>(program_.steps() - position(), Transitions::most_inputs));
  if (left <= 1 || rows() < 2 * rows_per_batch) return std::min(left, 1U);
  Worker& pilot = worker(0);
  const std::size_t stride = program_.words() + layer_.limbs;
  Batch& sample = pilot.batches[0];
  sample.size = 0;
  const std::size_t gap = rows() / rows_per_batch * stride;
  std::size_t at = 0;
  for (const std::vector<Page>& pages : layer_.buckets) {
    for (const Page& page : pages) {
      for (; at < page.size() && sample.size < rows_per_batch; at += gap, ++sample.size) {
        for (std::size_t w = 0; w < program_.words(); ++w) {
          sample.column(w)[sample.size] = page[at + w];
        }
      }
      at -= std::min(at, page.size());
    }
  }
  const std::size_t most_rows = sample.size + (scattered_ ? sample.size : sample.size / 4);
  unsigned span = 1;
  for (; span < left && !program_.folds(position() + span - 1); ++span) {
    Batch& grown = pilot.batches[span % 2];
    program_.step(position() + span - 1, pilot.batches[(span - 1) % 2], grown, pilot.scratch);
    if (grown.size > most_rows) break;
  }
  return span;
}

// The rows of the layer have `limbs`; their sums have `wide`.
template <class Words, class Limbs, class Wide>
void Frontier::merge(Worker& worker, std::size_t bucket, Words words, Limbs limbs, Wide wide) {
  std::size_t count = 0;
  for (const Page& page : layer_.buckets[bucket]) count += page.size() / (words + limbs);
  const std::size_t stride = words + wide;
  worker.table.assign(std::bit_ceil(4 * count + 1), 0);
  if (worker.merged.size() < (count + 1) * stride) worker.merged.resize((count + 1) * stride);
  worker.arcs.resize(record_ != nullptr ? count : 0);
  std::uint32_t* const table = worker.table.data();
  const std::size_t mask = worker.table.size() - 1;
  std::uint64_t* const merged = worker.merged.data();
  Transitions::Arc* arc = record_ != nullptr ? worker.arcs.data() : nullptr;
  std::uint32_t distinct = 0;
  for (const Page& page : layer_.buckets[bucket]) {
    const std::uint64_t* const end = page.data() + page.size();
    for (const std::uint64_t* row = page.data(); row != end; row += words + limbs) {
      // Whether a state is new cannot be predicted. So a fresh row is always made ready, and it is
      // found in place of an empty slot.
      std::uint64_t* const fresh = merged + distinct * stride;
      for (std::size_t i = 0; i < stride; ++i) fresh[i] = i < words ? row[i] : 0;
      std::size_t at = hash_state(row, words) >> 20U;
      std::uint32_t found = 0;
      for (;; ++at) {
        const std::uint32_t slot = table[at & mask];
        found = (slot | ((distinct + 1) & (0U - static_cast<std::uint32_t>(slot == 0)))) - 1;
        std::uint64_t difference = 0;
        for (std::size_t w = 0; w < words; ++w) difference |= row[w] ^ merged[found * stride + w];
        if (difference == 0) break;
      }
      table[at & mask] = found + 1;
      distinct += found == distinct ? 1 : 0;
      if (arc != nullptr) *arc++ = {static_cast<std::uint32_t>(row[words]), found};
      std::uint64_t* const sum = merged + found * stride + words;
      std::uint64_t carry = 0;
      for (std::size_t i = 0; i < wide; ++i) {
        const std::uint64_t added = (i < limbs ? row[words + i] : 0) + carry;
        sum[i] += added;
        carry = added < carry || sum[i] < added ? 1 : 0;
      }
    }
  }
  worker.distinct = distinct;
  for (Page& page : std::exchange(layer_.buckets[bucket], {})) {
    if (page.capacity() == page_words) worker.spare_pages.push_back(std::move(page));
  }
}

// A state promises more solutions the more ways lead to it, and the more of its clauses are met.
WM_INLINE void Frontier::keep_most_promising(Worker& worker, std::size_t states) const {
  constexpr int per_flag = 8;  // Sixteenths of a bit.
  const std::size_t words = program_.words();
  const std::size_t stride = words + limbs_;
  const std::span<const std::uint64_t> flags = program_.flags(position() - 1);
  std::uint64_t* const merged = worker.merged.data();
  std::vector<std::pair<int, std::uint32_t>> ranked(worker.distinct);
  for (std::uint32_t i = 0; i < ranked.size(); ++i) {
    const std::uint64_t* const row = merged + i * stride;
    int limb = static_cast<int>(limbs_) - 1;
    while (limb > 0 && row[words + limb] == 0) --limb;
    int promise = 64 * sixteenths_per_bit * limb + rough_log(row[words + limb]);
    for (std::size_t w = 0; w < words; ++w) promise += per_flag * std::popcount(row[w] & flags[w]);
    ranked[i] = {-promise, i};
  }
  std::ranges::nth_element(ranked, ranked.begin() + static_cast<std::ptrdiff_t>(states));
  const auto first_dropped = ranked[states];
  std::vector<std::uint32_t>& is_kept = worker.table;
  for (const auto& entry : ranked) is_kept[entry.second] = entry < first_dropped ? 1 : 0;
  for (std::size_t i = 0, kept = 0; kept < states; ++i) {
    if (is_kept[i] == 0) continue;
    for (std::size_t w = 0; w < stride; ++w) merged[kept * stride + w] = merged[i * stride + w];
    ++kept;
  }
  worker.tests += 128 * std::exchange(worker.distinct, states);
}

// Numbers the merged states. Each row then carries its number in place of a count.
WM_INLINE void Frontier::link(Worker& worker, std::size_t bucket) {
  const std::uint32_t first = numbered_.fetch_add(static_cast<std::uint32_t>(worker.distinct));
  for (Transitions::Arc& arc : worker.arcs) arc.to += first;
  if (!record_->empty()) record_->back().arcs[bucket] = std::move(worker.arcs);
  const std::size_t words = program_.words();
  for (std::size_t i = 0; i < worker.distinct; ++i) {
    worker.merged[i * (words + 1) + words] = (first + i) << span_;
  }
}

WM_INLINE void Frontier::turn_page(Worker& worker, std::size_t bucket, std::size_t stride) {
  Page& page = worker.made.buckets[bucket].emplace_back();
  if (!worker.spare_pages.empty()) {
    page = std::move(worker.spare_pages.back());
    worker.spare_pages.pop_back();
  }
  page.reserve(page_words);
  page.resize(std::max<std::size_t>(1, page_words / stride) * stride);
  worker.pens[bucket] = {page.data(), page.data() + page.size()};
}

template <class Words, class Wide>
void Frontier::expand(Worker& worker, Words words, Wide wide) const {
  const std::size_t stride = words + wide;
  const int shift = 32 - std::countr_zero(buckets_);
  const unsigned span = span_;
  const std::uint32_t values = record_ != nullptr ? (1U << span) - 1 : 0;
  const std::size_t at_once = Batch::capacity >> std::max(span, 2U);
  Pen* const pens = worker.pens.data();
  std::uint64_t top = 0;
  for (std::size_t first = 0; first < worker.distinct; first += at_once) {
    const std::uint64_t* const parents = worker.merged.data() + first * stride;
    Batch& start = worker.batches[0];
    const std::size_t count = start.size = std::min(at_once, worker.distinct - first);
    for (std::uint32_t i = 0; i < count; ++i) {
      for (std::size_t w = 0; w < words; ++w) start.column(w)[i] = parents[i * stride + w];
      start.tags[i] = i;
    }
    for (unsigned i = 0; i < span; ++i) {
      const Batch& from = worker.batches[i % 2];
      worker.tests += from.size * (8 + program_.cost(position() + i));
      program_.step(position() + i, from, worker.batches[(i + 1) % 2], worker.scratch);
    }
    Batch& last = worker.batches[span % 2];
    folding_.apply(last, words);
    const std::uint64_t* const states = last.data.data();
    for (std::size_t i = 0, size = last.size; i < size; ++i) {
      const std::size_t bucket = (hash_state(states + i, words, Batch::capacity) >> 32U) >> shift;
      if (pens[bucket].next == pens[bucket].end) turn_page(worker, bucket, stride);
      std::uint64_t* const row = std::exchange(pens[bucket].next, pens[bucket].next + stride);
      const std::uint64_t* const parent = parents + (last.tags[i] >> span) * stride;
      for (std::size_t w = 0; w < words; ++w) row[w] = states[w * Batch::capacity + i];
      for (std::size_t l = words; l < stride; ++l) row[l] = parent[l];
      row[words] |= last.tags[i] & values;
      top |= parent[stride - 1];
    }
    worker.made.rows += last.size;
  }
  worker.made.top |= top;
}

WM_INLINE void Frontier::process(Worker& worker, std::size_t bucket) {
  worker.made.buckets.resize(buckets_);
  worker.pens.resize(buckets_);
  const auto with = [&](auto words, auto limbs, auto wide) {
    merge(worker, bucket, words, limbs, wide);
    const std::size_t quota = std::max<std::size_t>(1, most_states_ / layer_.buckets.size());
    if (worker.distinct > quota) keep_most_promising(worker, quota);
    if (record_ != nullptr) link(worker, bucket);
    expand(worker, words, wide);
  };
  // The common lengths get loops of their own.
  constexpr std::integral_constant<std::size_t, 1> one;
  constexpr std::integral_constant<std::size_t, 2> two;
  if (program_.words() == 1 && limbs_ == 1) {
    with(one, one, one);
  } else if (program_.words() == 2 && limbs_ == 1) {
    with(two, one, one);
  } else if (program_.words() == 1 && limbs_ == 2 && layer_.limbs == 2) {
    with(one, two, two);
  } else {
    with(program_.words(), layer_.limbs, limbs_);
  }
  worker.states += worker.distinct;
}

WM_INLINE std::size_t Frontier::advance(Meter& meter) {
  constexpr std::size_t bucket_bytes = std::size_t{1} << 15U;
  constexpr std::size_t most_buckets = 1024;     // More would thrash the cache as they are filled.
  constexpr std::size_t rows_to_fold = 512;      // Fewer do not repay the tables.
  constexpr std::size_t rows_per_thread = 8192;  // Fewer do not repay its start.
  span_ = choose_span();
  const bool may_overflow = std::bit_width(layer_.top) + std::bit_width(rows()) > 64;
  limbs_ = layer_.limbs + (may_overflow ? 1 : 0);
  buckets_ = std::min(most_buckets, std::bit_ceil(1 + bytes() / bucket_bytes));
  folding_ =
      span_ > 0 && rows() >= rows_to_fold ? program_.folding(position() + span_ - 1) : Folding{};
  numbered_ = 0;
  const std::size_t buckets = layer_.buckets.size();
  if (record_ != nullptr && !record_->empty()) record_->back().arcs.resize(buckets);

  std::atomic<std::size_t> next = 0;
  const auto work = [&](unsigned thread) {
    for (std::size_t bucket = next++; bucket < buckets; bucket = next++) {
      if (bucket % 16 == 15) meter.monitor().poll();
      process(worker(thread), bucket);
    }
  };
  run_on_threads(std::min(workers_.size(), rows() / rows_per_thread), work,
                 [&] { next = buckets; });

  const std::size_t states = collect(meter);
  if (record_ != nullptr && span_ > 0) record_->push_back({span_, numbered_});
  if (span_ == 0) finish_layer();
  return states;
}

// Makes the next layer of what the workers have written.
WM_INLINE std::size_t Frontier::collect(Meter& meter) {
  constexpr std::size_t steps_per_layer = 100;
  constexpr std::size_t tests_per_step = 16;
  Layer next{std::vector<std::vector<Page>>(buckets_), position() + span_, limbs_};
  std::size_t states = 0;
  std::size_t tests = 0;
  for (const std::unique_ptr<Worker>& worker : workers_) {
    if (!worker) continue;
    for (std::size_t bucket = 0; bucket < worker->pens.size(); ++bucket) {
      std::vector<Page>& pages = worker->made.buckets[bucket];
      if (pages.empty()) continue;
      pages.back().resize(worker->pens[bucket].next - pages.back().data());
      std::ranges::move(pages, std::back_inserter(next.buckets[bucket]));
      pages.clear();
    }
    worker->pens.clear();
    next.rows += std::exchange(worker->made.rows, 0);
    next.top |= std::exchange(worker->made.top, 0);
    states += std::exchange(worker->states, 0);
    tests += std::exchange(worker->tests, 0);
  }
  meter.spend(steps_per_layer + tests / tests_per_step +
              next.rows * (program_.words() + limbs_ + folding_.size()));
  meter.statistics().decisions += next.rows;
  meter.statistics().cache_hits += rows() - states;
  scattered_ = 16 * (rows() - states) < rows();
  layer_ = std::move(next);
  return states;
}

WM_INLINE void Frontier::finish_layer() {
  const Natural half = std::uint64_t{1} << 32U;
  for (const std::vector<Page>& pages : layer_.buckets) {
    for (const Page& row : pages) {
      WM_ASSERT(row.size() == program_.words() + limbs_, "a sweep ends in one state");
      Natural ways;
      for (std::size_t i = row.size(); i-- > program_.words();) ways = ways * half * half + row[i];
      count_ += ways;
    }
  }
  done_ = aside_.empty();
  if (done_) return;
  layer_ = std::move(aside_.back());
  aside_.pop_back();
}

WM_INLINE bool Frontier::set_aside_half() {
  if (position() == 0) return false;
  const std::size_t stride = program_.words() + layer_.limbs;
  for (const Index bit : program_.input_bits(position() - 1)) {
    const auto is_set = [&](const Page& page, std::size_t row) {
      return ((page[row + bit / 64] >> (bit % 64)) & 1U) != 0;
    };
    // The buckets are alike, so the first that has rows stands for all.
    const auto sample =
        std::ranges::find_if(layer_.buckets, [](const auto& pages) { return !pages.empty(); });
    if (sample == layer_.buckets.end()) return false;
    std::array<std::size_t, 2> sides{};
    for (const Page& page : *sample) {
      for (std::size_t row = 0; row < page.size(); row += stride)
        ++sides[is_set(page, row) ? 1 : 0];
    }
    constexpr std::size_t most_uneven = 4;  // The ratio of the two sides.
    if (most_uneven * std::ranges::min(sides) < std::max<std::size_t>(1, std::ranges::max(sides))) {
      continue;
    }
    Layer& half = aside_.emplace_back(Layer{{}, position(), layer_.limbs, 0, layer_.top});
    for (std::vector<Page>& pages : layer_.buckets) {
      Page& taken = half.buckets.emplace_back(1)[0];
      for (Page& page : pages) {
        std::size_t kept = 0;
        for (std::size_t row = 0; row < page.size(); row += stride) {
          if (is_set(page, row)) {
            taken.insert(taken.end(), &page[row], &page[row] + stride);
          } else {
            for (std::size_t i = 0; i < stride; ++i) page[kept++] = page[row + i];
          }
        }
        page.resize(kept);
      }
      taken.shrink_to_fit();
      half.rows += taken.size() / stride;
    }
    layer_.rows -= half.rows;
    return true;
  }
  return false;
}

}  // namespace wm::search::detail
