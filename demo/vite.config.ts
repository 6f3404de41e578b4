import { defineConfig } from "vite"
import { alias } from "../vite.config.ts"

export default defineConfig({ base: "./", resolve: { alias }, build: { chunkSizeWarningLimit: 1000 } })
