// <kin-arm src="arm.json">: a figure that starts Kin only when it is clicked. See docs/teachers.md.
(() => {
  const site = new URL(".", document.currentScript.src);

  class KinArm extends HTMLElement {
    connectedCallback() {
      if (this.shadowRoot) return;
      const style = document.createElement("style");
      style.textContent = `
        :host { display: block; margin: 1em 0; border: 1px solid #8892a355; border-radius: 8px; overflow: hidden; }
        button { display: grid; justify-items: center; gap: 8px; width: 100%; padding: 16px; border: 0; background: #8892a314; color: inherit; font: inherit; cursor: pointer; }
        button:hover { background: #8892a328; }
        img { height: 160px; max-width: 100%; }
        iframe { display: block; width: 100%; height: 480px; border: 0; }`;
      this.cover = document.createElement("button");
      const source = new URL(this.getAttribute("src") ?? "", document.baseURI);
      // The arms of a built site have their pictures beside them.
      const own = /^(gallery|course)\/[\w-]+\.json$/.test(source.href.slice(site.href.length)) && source.href.startsWith(site.href);
      const poster = this.getAttribute("poster") ?? (own ? source.href.replace(/json$/, "svg") : null);
      if (poster) this.cover.append(Object.assign(new Image(), { src: poster, alt: "", loading: "lazy" }));
      this.cover.append(`▶ ${this.title || "Move this arm"}`);
      this.cover.onclick = () => this.start(source);
      this.attachShadow({ mode: "open" }).append(style, this.cover);
      this.resize = ({ source: sender, data }) => {
        if (sender === this.frame?.contentWindow && data?.kinHeight > 0) this.frame.style.height = `${Math.min(data.kinHeight, 4000)}px`;
      };
      addEventListener("message", this.resize);
    }

    async start(source) {
      this.cover.disabled = true;
      const url = new URL("index.html?embed=1", site);
      for (const name of ["panels", "q", "theme"]) if (this.hasAttribute(name)) url.searchParams.set(name, this.getAttribute(name));
      if (this.hasAttribute("readonly")) url.searchParams.set("readonly", "1");
      if (this.hasAttribute("src")) url.searchParams.set("arm", source.href);
      // The course's own file is read here and handed over, so that neither site needs CORS headers.
      if (this.hasAttribute("src") && source.origin === location.origin && source.origin !== site.origin) {
        const response = await fetch(source).catch(() => null);
        const bytes = response?.ok ? new Uint8Array(await response.arrayBuffer()) : null;
        if (bytes?.length < 1_000_000) url.hash = `file=${btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""))}`;
      }
      this.frame = Object.assign(document.createElement("iframe"), { src: url.href, title: this.title || "Robot arm", allow: "clipboard-write" });
      // Frames in a shadow tree have no number, so the name keeps one figure's work apart from another's.
      this.frame.name = `kin:${location.pathname}:${[...document.querySelectorAll("kin-arm")].indexOf(this)}`;
      this.cover.replaceWith(this.frame);
      this.frame.focus();
    }
  }

  if (!customElements.get("kin-arm")) customElements.define("kin-arm", KinArm);
})();
