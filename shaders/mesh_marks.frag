flat in vec3 color;
flat in int primitive;

void main() {
    write_layers(color, vec3(0.0, 0.0, 1.0), primitive);
}
