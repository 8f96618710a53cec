// A round ember that cools as it ages. The result is premultiplied.
precision highp float;

uniform vec3 uHot;
uniform vec3 uCold;

varying float vHeat;
varying vec3 vDisc;

void main()
{
    // gl_PointCoord works too, but softpipe shifts it by an eighth of a pixel, so goldens would differ there.
    float glow = max(1.0 - distance(gl_FragCoord.xy, vDisc.xy) / vDisc.z, 0.0);

    gl_FragColor = vec4(mix(uCold, uHot, vHeat), 1.0) * glow * glow * vHeat;
}
