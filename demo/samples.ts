import type { PresetName } from "./markdown.ts"
import welcome from "./welcome.md?raw"

/** A short file for each preset. */
export const SAMPLES: Record<PresetName, string> = {
  none: welcome,

  github: String.raw`# Growth of an oak

A trunk of radius $r_i$ adds a ring of area $\pi (r_{i+1}^2 - r_i^2)$. Saplings cost $5 or $6.

$$
A = \pi r^2
$$

<details>
<summary>Editing a formula</summary>

Go into it with <kbd>←</kbd> or <kbd>→</kbd>.

</details>
`,

  chat: String.raw`The rings add up to \(\sum_i a_i\), so:

\[
A = \int_0^R 2 \pi r \, dr
\]

**注意：**请先保存文件。
Wait 3~5 days, then 10~20 more.
`,

  obsidian: `# Garden

See [[Beds|the beds]] and ![[old map_2.png]]. Water them ==daily==. %%Ask about *hoses*.%%

> [!tip]- Watering
> Each bed needs $V = A_{bed} h$.
> Lines end where you end them.
`,

  docusaurus: `import { Plot } from "./plot"

# Seasons

:::tip[Frost]{.wide}

It is {props.days * 2} days until **spring**.

:::

<Plot values={[1, 2, 3]} />
`,

  vitepress: `# Setup {#set_up}

::: warning Before you start
The total is {{ a_b * c_d * e }}.
:::
`,

  hugo: `+++
title = "Oak"
+++

See [the post]({{< ref "old_oak.md" >}}).

{{< figure
  src="oak.png"
  alt="*Quercus*"
>}}
`,

  jekyll: `Read [the post]({% link old_oak.md %}) by {{ page.author_name }}.
{: .note }

{% highlight ruby %}
# rings
area = pi * r * r
{% endhighlight %}
`,

  mkdocs: `!!! tip "Watering"

    Use **warm** water.

=== "Tea"

    - Leaves
        - Green
`,
}

export const HTML_SAMPLE = `# Beds

Markdown has no merged cells, so this table is **HTML**.

<table>
  <tr><th colspan="2">North side</th></tr>
  <tr><td>Beans</td><td>Leeks</td></tr>
</table>

This one needs none.

| Bed | Sown |
| --- | --- |
| South | May |
`
