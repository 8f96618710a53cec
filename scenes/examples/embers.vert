// A game's stateless point sprites: the position follows from birth values alone.
uniform mat4 uMVP;
uniform vec3 uPull;
uniform vec2 uScreen;

attribute vec3 aOrigin;
attribute vec3 aLaunch;
attribute vec2 aClock; // age, life

varying float vHeat;
varying vec3 vDisc; // the centre and the radius, in pixels

void main()
{
    float age = aClock.x;

    vHeat = 1.0 - age / aClock.y;
    gl_Position = uMVP * vec4(aOrigin + aLaunch * age + 0.5 * uPull * age * age, 1.0);
    vDisc = vec3((gl_Position.xy / gl_Position.w + 1.0) * 0.5 * uScreen, uScreen.y * 0.06 * vHeat);
    gl_PointSize = 2.0 * vDisc.z;
}
