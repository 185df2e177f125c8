// These headers let the page share memory with helper threads. Without them it solves on one thread.
const headers = { "Cross-Origin-Opener-Policy": "same-origin", "Cross-Origin-Embedder-Policy": "require-corp" };

// One flat folder with names that do not change, so that a static site can be written over itself.
const output = { entryFileNames: "[name].js", chunkFileNames: "[name].js", assetFileNames: "[name][extname]" };

export default {
  base: "./",
  server: { headers },
  worker: { format: "es", rolldownOptions: { output } },
  build: {
    outDir: "../dist/viewer",
    emptyOutDir: true,
    chunkSizeWarningLimit: 1000,
    reportCompressedSize: false,
    license: { fileName: "licences.md" },
    rolldownOptions: { output },
  },
};
