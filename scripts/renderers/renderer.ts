/** A page's HTML, or why it stops the build. */
export type Rendered = { html: string; error?: undefined } | { error: string; html?: undefined }

export type Renderer = (pages: readonly string[]) => Promise<Rendered[]>

export const escapeHtml = (text: string): string => text.replace(/[&<>"]/g, (char) => `&#${char.charCodeAt(0)};`)

/** A renderer that takes the pages one by one, and throws where a build would stop. */
export const eachPage =
  (render: (page: string) => Promise<string>): Renderer =>
  async (pages) => {
    const results: Rendered[] = []
    for (const page of pages) {
      results.push(
        await render(page).then(
          (html) => ({ html }),
          (error) => ({ error: String(error) }),
        ),
      )
    }
    return results
  }

/** An element whose attributes are spelled out as they are given. */
export const element = (name: string, attributes: object, content: string): string =>
  `<${name}${Object.entries(attributes)
    .map(([key, value]) => ` ${key}="${escapeHtml(String(value))}"`)
    .join("")}>${content}${/^(br|hr|img|input)$/.test(name) ? "" : `</${name}>`}`
