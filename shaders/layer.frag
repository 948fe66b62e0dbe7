// Anything more here would cost Mesa's software driver its fast path.
uniform sampler2D picture;
in vec2 place;
out vec4 color;

void main() { color = texture(picture, place); }
