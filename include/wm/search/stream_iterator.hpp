#pragma once
/// \file
/// Lets a range-based `for` pull from a lazy list.

#include <cstddef>
#include <iterator>

namespace wm::search {

/// An input iterator over a `Stream` whose `next()` returns a `const Value*`, null at the end.
template <class Stream, class Value>
class StreamIterator {
public:
  using value_type = Value;                ///< What it yields.
  using difference_type = std::ptrdiff_t;  ///< Required of an iterator.

  StreamIterator() = default;
  /// Takes the next value of `stream`.
  explicit StreamIterator(Stream& stream) : stream_(&stream), value_(stream.next()) {}

  /// The current value, valid until the iterator moves.
  const Value& operator*() const { return *value_; }
  /// The same.
  const Value* operator->() const { return value_; }
  /// Takes the next value.
  StreamIterator& operator++() {
    value_ = stream_->next();
    return *this;
  }
  /// The same.
  void operator++(int) { ++*this; }
  /// Whether the stream has ended.
  bool operator==(std::default_sentinel_t /*end*/) const { return value_ == nullptr; }

private:
  Stream* stream_ = nullptr;
  const Value* value_ = nullptr;
};

}  // namespace wm::search
