// What the window shows of a lesson.
#pragma once

#include "viewer/lesson/lesson.h"
#include "viewer/panels/canvas.h"

namespace gb {

// Replaces the side panel's tabs. `finished` is the real tracer's progress. Returns false once it is closed.
bool drawLessonPanel(Lesson& lesson, const Progress& finished);
// Over the picture: the axes, the escape circle, and the orbit that is being followed.
void drawLessonOverlay(const Lesson& lesson, const Canvas& canvas);

}  // namespace gb
