#pragma once
// The states that a sweep has reached: dynamic programming along an order of the inputs, which is
// known as the transfer-matrix method, or as frontier-based search.

#include <array>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <memory>
#include <vector>

#include "wm/detail/search/sweep_program.hpp"
#include "wm/search/natural.hpp"

namespace wm::search::detail {

/// How the states before some inputs lead to those after them.
struct Transitions {
  static constexpr unsigned most_inputs = 4;

  struct Arc {
    std::uint32_t tag;  ///< The state before, then a bit for each input; the first is the highest.
    std::uint32_t to;   ///< The state after.
  };

  unsigned inputs = 0;
  std::uint32_t sources = 0;           ///< How many states there are before.
  std::vector<std::vector<Arc>> arcs;  ///< In no order.
};

/// A *row* is a state and the number of ways to it. Rows are dealt into buckets by their hashes, so
/// that equal states are merged within the processor's cache, and by any thread.
class Frontier {
public:
  /// `program` must outlive this. With a `record`, the ways are not counted: each advance() adds
  /// to it instead, and the rows must stay below 2^28.
  Frontier(const SweepProgram& program, unsigned threads,
           std::vector<Transitions>* record = nullptr);

  /// How many inputs have been taken.
  [[nodiscard]] std::size_t position() const { return layer_.position; }
  [[nodiscard]] bool is_done() const { return done_; }
  [[nodiscard]] std::size_t rows() const { return layer_.rows; }
  /// The memory that the rows take.
  [[nodiscard]] std::size_t bytes() const { return bytes_of(layer_); }
  /// The same for those that have been set aside.
  [[nodiscard]] std::size_t bytes_aside() const;
  /// The solutions that have been counted; once done, all.
  [[nodiscard]] const Natural& count() const { return count_; }

  /// Merges the rows and takes the next few inputs. Returns how many states there were.
  /// \throws Interrupted if the budget runs out; only count() can be used then.
  std::size_t advance(Meter& meter);
  /// Sets aside the rows in which an input is true, until the others have reached the end. Nothing
  /// is lost while that input is remembered. False if none divides the rows.
  bool set_aside_half();
  /// From now on keeps only about so many states, which makes count() a lower bound.
  void narrow(std::size_t states) { most_states_ = states; }

private:
  using Page = std::vector<std::uint64_t>;  // Of rows: a state, then a number, lowest limb first.
  static constexpr std::size_t page_words = 512;
  struct Layer {
    std::vector<std::vector<Page>> buckets;
    std::size_t position = 0;
    std::size_t limbs = 1;
    std::size_t rows = 0;
    std::uint64_t top = 0;  // The bits that the highest limbs have.
  };
  struct Pen {  // The room that is left on the last page of a bucket.
    std::uint64_t* next = nullptr;
    std::uint64_t* end = nullptr;
  };
  struct alignas(64) Worker {
    Layer made;
    std::vector<Pen> pens;
    std::vector<Page> spare_pages;
    std::vector<std::uint64_t> merged;  // Starts with the `distinct` rows of the bucket in hand.
    std::size_t distinct = 0;
    std::size_t states = 0;
    std::size_t tests = 0;
    std::vector<std::uint32_t> table;
    std::vector<Transitions::Arc> arcs;
    std::array<Batch, 2> batches;
    std::vector<std::uint64_t> scratch;
  };

  [[nodiscard]] std::size_t bytes_of(const Layer& layer) const {
    return sizeof(std::uint64_t) * layer.rows * (program_.words() + layer.limbs);
  }
  Worker& worker(unsigned thread);
  unsigned choose_span();
  template <class Words, class Limbs, class Wide>
  void merge(Worker& worker, std::size_t bucket, Words words, Limbs limbs, Wide wide);
  void keep_most_promising(Worker& worker, std::size_t states) const;
  void link(Worker& worker, std::size_t bucket);
  template <class Words, class Wide>
  void expand(Worker& worker, Words words, Wide wide) const;
  static void turn_page(Worker& worker, std::size_t bucket, std::size_t stride);
  void process(Worker& worker, std::size_t bucket);
  std::size_t collect(Meter& meter);
  void finish_layer();

  const SweepProgram& program_;
  std::vector<Transitions>* record_;
  std::vector<std::unique_ptr<Worker>> workers_;
  Layer layer_;
  std::vector<Layer> aside_;
  Natural count_;
  bool done_ = false;
  bool scattered_ = false;  // Whether the last merge found few rows alike.
  std::size_t most_states_ = std::numeric_limits<std::size_t>::max();

  // Of the advance() in hand.
  unsigned span_ = 0;
  std::size_t limbs_ = 1;
  std::size_t buckets_ = 1;
  Folding folding_;
  std::atomic<std::uint32_t> numbered_ = 0;
};

}  // namespace wm::search::detail

#ifdef WM_HEADER_ONLY
#include "wm/detail/search/frontier.ipp"
#endif
