/** Shaders for the land, the water and the nodes. They work in display colours, so level water matches the legend. */
import { rgb } from "d3-color";
import { DataTexture, DoubleSide, LinearFilter, ShaderMaterial } from "three";
import type { ColourMap } from "../data/colourings.js";
import { remembered } from "../data/run.js";

export const textureOf = remembered((map: ColourMap): DataTexture => {
  const colours = Array.from({ length: 256 }, (_, k) => rgb(map(k / 255))).flatMap(({ r, g, b }) => [r, g, b, 255]);
  const texture = new DataTexture(new Uint8Array(colours), 256, 1);
  return Object.assign(texture, { magFilter: LinearFilter, minFilter: LinearFilter, needsUpdate: true });
});

const LIGHT = /* glsl */ `
  const vec3 LIGHT = normalize(vec3(-0.62, -0.3, 0.72));
  float lit(vec3 facing) { return dot(facing, LIGHT) - LIGHT.z; }`;

const SURFACE_VERTEX = /* glsl */ `
  attribute vec2 reading;
  varying vec2 read;
  varying vec3 place, facing;
  void main() {
    read = reading;
    place = position;
    facing = normal;
    gl_Position = projectionMatrix * modelViewMatrix * vec4(position, 1.0);
  }`;

/** `fraction` is a value's place in the colour scale, and below −1 where there is none. */
const COLOUR = /* glsl */ `
  uniform sampler2D colours;
  vec3 colourOf(float fraction) { return fraction < -1.0 ? vec3(0.7) : texture2D(colours, vec2(fraction, 0.5)).rgb; }`;

export function landMaterial(): ShaderMaterial {
  return new ShaderMaterial({
    side: DoubleSide,
    uniforms: { low: { value: 0 }, high: { value: 0 }, contour: { value: 1 } },
    vertexShader: SURFACE_VERTEX,
    fragmentShader: /* glsl */ `${LIGHT}
      uniform float low, high, contour;
      varying vec3 place, facing;
      void main() {
        vec3 normal = normalize(facing);
        float up = clamp(place.z / max(high, 1e-6), 0.0, 1.0), down = clamp(place.z / min(low, -1e-6), 0.0, 1.0);
        vec3 colour = mix(vec3(0.88, 0.82, 0.66), vec3(0.58, 0.55, 0.48), down);
        colour = mix(colour, vec3(0.62, 0.68, 0.47), smoothstep(0.1, 0.6, up));
        colour = mix(colour, vec3(0.47, 0.57, 0.40), smoothstep(0.6, 1.0, up));
        float rung = place.z / contour, blur = fwidth(rung);
        float line = blur < 1e-4 ? 0.0 : 1.0 - smoothstep(0.0, blur, abs(fract(rung - 0.5) - 0.5));
        colour *= 1.0 - 0.16 * line * (1.0 - smoothstep(0.15, 0.4, blur));
        if (normal.z == 0.0) colour = vec3(0.62, 0.57, 0.50);
        gl_FragColor = vec4(colour * (1.0 + (normal.z == 0.0 ? 0.25 : 0.5) * lit(normal)), 1.0);
      }`,
  });
}

/** A vertex reads its fraction of the colour scale, and its depth as a fraction of that at which water looks solid. */
export function waterMaterial(): ShaderMaterial {
  return new ShaderMaterial({
    transparent: true,
    uniforms: { colours: { value: null } },
    vertexShader: SURFACE_VERTEX,
    fragmentShader: /* glsl */ `${LIGHT} ${COLOUR}
      varying vec2 read;
      varying vec3 place, facing;
      void main() {
        if (read.y <= 0.0) discard;
        vec3 normal = normalize(facing), colour = colourOf(read.x);
        if (normal.z == 0.0) {
          gl_FragColor = vec4(colour * (0.9 + 0.25 * lit(normal)), 0.85);
          return;
        }
        vec3 between = normalize(LIGHT + normalize(cameraPosition - place));
        float glint = max(0.0, pow(max(dot(normal, between), 0.0), 40.0) - pow(max(between.z, 0.0), 40.0));
        // Pale water has less room to brighten, and must not burn out to white.
        float light = 0.7 * lit(normal), room = min(1.0, 2.5 * (1.0 - colour.g));
        colour = colour * (1.0 + min(light, light * room)) + 0.22 * room * glint;
        gl_FragColor = vec4(colour, mix(0.7, 1.0, min(read.y, 1.0)));
      }`,
  });
}

/** Dots grow with their spacing on the screen, and fade where they would merge. Alone, they take the water's colours. */
export function nodeMaterial(): ShaderMaterial {
  return new ShaderMaterial({
    transparent: true,
    depthWrite: false,
    uniforms: { colours: { value: null }, isAlone: { value: false }, pixels: { value: 1 }, ratio: { value: 1 } },
    vertexShader: /* glsl */ `${COLOUR}
      attribute vec2 reading;
      attribute float spacing;
      uniform bool isAlone;
      uniform float pixels, ratio;
      varying vec4 colour;
      void main() {
        gl_Position = projectionMatrix * modelViewMatrix * vec4(position, 1.0);
        float apart = spacing * pixels * projectionMatrix[1][1] / (2.0 * gl_Position.w);
        float wanted = min((isAlone ? 0.7 : 0.38) * apart, (isAlone ? 12.0 : 6.0) * ratio);
        gl_PointSize = max(wanted, 1.5);
        vec3 wet = isAlone ? colourOf(reading.x) : vec3(0.03, 0.08, 0.18);
        colour = vec4(reading.y > 0.0 ? wet : vec3(0.36, 0.30, 0.20), min(1.0, wanted / 1.5));
      }`,
    fragmentShader: /* glsl */ `
      varying vec4 colour;
      void main() { gl_FragColor = vec4(colour.rgb, colour.a * (1.0 - smoothstep(0.4, 0.55, length(gl_PointCoord - 0.5)))); }`,
  });
}
