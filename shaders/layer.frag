// Anything more here would cost Mesa's software driver its fast path.
layout(binding = 0) uniform sampler2D picture;
in vec2 place;
out vec4 color;

void main() { color = texture(picture, place); }
