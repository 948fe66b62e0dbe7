// What the leader can ask of the other ranks. An order is its kind and then its details.
#pragma once

#include "base/bytes.h"
#include "recording/recording.h"

namespace gb {

enum class Order : std::uint8_t { kStart, kTrace, kFetchFilm, kFetchCounts, kTraceEscapes, kRecord, kQuit };

void putScene(ByteWriter& writer, const Scene& scene);
Scene getScene(ByteReader& reader);

void putRecording(ByteWriter& writer, const Recording& recording);
Recording getRecording(ByteReader& reader);

// One rank's part of some rows. It may have none.
EscapeRows shareOf(EscapeRows rows, unsigned rank, unsigned ranks);

template <class Value>
std::span<Value> rowsOf(std::span<Value> values, const EscapeRows& rows, ImageSize size) {
  return values.subspan(rows.first * size.columns(), rows.count * size.columns());
}

}  // namespace gb
